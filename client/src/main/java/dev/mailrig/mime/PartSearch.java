package dev.mailrig.mime;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Says which parts of a tree are its bodies, its attachments and its inline resources. */
final class PartSearch {
    final List<Part> attachments = new ArrayList<>();
    final List<Part> inline = new ArrayList<>();

    PartSearch(Part root) {
        classify(root, false, false);
    }

    /** The part and all below it, depth first, without entering attached messages. */
    static List<Part> walk(Part part, List<Part> found) {
        found.add(part);
        for (Part child : part.children()) {
            walk(child, found);
        }
        return found;
    }

    static Optional<String> body(Part root, String mediaType) {
        for (Part part : walk(root, new ArrayList<>())) {
            if (part.mediaType().equals(mediaType) && part.isBody()) {
                return Optional.of(part.text());
            }
        }
        return Optional.empty();
    }

    private void classify(Part part, boolean resource, boolean alternative) {
        String type = part.mediaType();
        if (part.entity().isMultipart()) {
            List<Part> children = part.children();
            int start = type.equals("multipart/related") ? start(part) : -1;
            for (int i = 0; i < children.size(); i++) {
                classify(children.get(i), resource || (start >= 0 && i != start), type.equals("multipart/alternative"));
            }
        } else if (resource && !part.isMarkedAsAttachment()) {
            inline.add(part);
        } else if (!part.isBody() || !(alternative || type.startsWith("text/"))) {
            attachments.add(part);
        }
    }

    /** RFC 2387 §3.2. */
    private static int start(Part related) {
        String start = related.parameters().get("start");
        for (int i = 0; start != null && i < related.children().size(); i++) {
            if (related.children().get(i).contentId().equals(Optional.of(MessageIds.bare(start)))) {
                return i;
            }
        }
        return 0;
    }
}
