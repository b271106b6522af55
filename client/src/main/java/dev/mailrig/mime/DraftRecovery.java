package dev.mailrig.mime;

import dev.mailrig.mime.internal.Ascii;
import java.util.List;
import java.util.Map;

/** Takes a parsed message apart into a draft, so that it can be varied like a built one. */
final class DraftRecovery {
    /** Headers that tell of one delivery, and would be false on another message. */
    private static final List<String> TRACE = List.of(
            "received",
            "return-path",
            "delivered-to",
            "dkim-signature",
            "domainkey-signature",
            "authentication-results",
            "arc-",
            "resent-");

    private DraftRecovery() {}

    static EmailDraft of(Email email) {
        EmailDraft draft = new EmailDraft();
        draft.from.addAll(email.from());
        email.sender().ifPresent(draft.sender::add);
        draft.replyTo.addAll(email.replyTo());
        draft.to.addAll(email.to());
        draft.cc.addAll(email.cc());
        draft.bcc.addAll(email.bcc());
        draft.subject = email.subject().orElse(null);
        for (Header field : email.headers()) {
            if (MessageHeaders.methodFor(field.name()) == null
                    && TRACE.stream().noneMatch(Ascii.lower(field.name())::startsWith)) {
                draft.headers.add(Map.entry(
                        field.name(), MessageHeaders.isNeverEncoded(field.name()) ? field.rawValue() : field.value()));
            }
        }
        Part root = email.root();
        List<Part> parts = root.mediaType().equals("multipart/mixed") ? root.children() : List.of(root);
        if (!parts.isEmpty()) {
            Part first = parts.get(0);
            if (!first.isBody()) {
                draft.attachments.add(first);
            } else if (!takeApart(first, draft)) {
                draft.body = first;
            }
            draft.attachments.addAll(parts.subList(1, parts.size()));
        }
        return draft;
    }

    /** Fills in text, HTML and the rest if the part has the usual shape, and says whether it has. */
    private static boolean takeApart(Part body, EmailDraft draft) {
        boolean wrapped =
                body.mediaType().equals("multipart/related") && !body.children().isEmpty();
        Part main = wrapped ? body.children().get(0) : body;
        List<Part> forms = main.mediaType().equals("multipart/alternative") ? main.children() : List.of(main);
        if (forms.stream()
                .noneMatch(form -> isBody(form, "text/plain") || isBody(form, "text/html") || isHtmlWithImages(form))) {
            return false;
        }
        for (Part form : forms) {
            if (draft.text == null && isBody(form, "text/plain")) {
                draft.text = form.text();
            } else if (draft.html == null && isBody(form, "text/html")) {
                draft.html = form.text();
            } else if (draft.html == null && isHtmlWithImages(form)) {
                draft.html = form.children().get(0).text();
                draft.inline.addAll(form.children().subList(1, form.children().size()));
            } else if (draft.calendar == null && isBody(form, "text/calendar")) {
                draft.calendar = form;
            } else {
                draft.alternatives.add(form);
            }
        }
        if (wrapped) {
            draft.inline.addAll(body.children().subList(1, body.children().size()));
        }
        return true;
    }

    private static boolean isBody(Part part, String type) {
        return part.mediaType().equals(type) && part.isBody();
    }

    private static boolean isHtmlWithImages(Part part) {
        return part.mediaType().equals("multipart/related")
                && !part.children().isEmpty()
                && isBody(part.children().get(0), "text/html");
    }
}
