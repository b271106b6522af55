package dev.mailrig.assertions.internal;

import dev.mailrig.mime.Part;
import dev.mailrig.mime.internal.Text;
import java.util.ArrayList;
import java.util.List;

/** Draws a message's parts, one to a line, indented by depth. */
public final class MimeTree {
    private MimeTree() {}

    /** With each leaf's file name, content id and size. */
    public static List<String> of(Part root) {
        List<String> lines = new ArrayList<>();
        draw(root, "", lines);
        return lines;
    }

    private static void draw(Part part, String indent, List<String> lines) {
        lines.add(indent
                + Text.visible(part.mediaType())
                + part.fileName().map(name -> ' ' + Text.quote(name)).orElse("")
                + part.contentId().map(id -> " cid:" + Text.visible(id)).orElse("")
                + (part.children().isEmpty() ? ", " + part.bytes().length + " bytes" : ""));
        part.children().forEach(child -> draw(child, indent + "  ", lines));
    }
}
