package dev.mailrig.assertions;

import dev.mailrig.dkim.DkimResult;
import dev.mailrig.mime.Defect;
import dev.mailrig.mime.Email;
import dev.mailrig.mime.Header;
import dev.mailrig.mime.internal.LineStats;
import dev.mailrig.mime.internal.Lines;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Lists all that is wrong with a message, so that one run of a test shows it all. */
final class Findings {
    /** RFC 5322 §3.6, and the MIME headers. */
    private static final List<String> AT_MOST_ONCE = List.of(
            "Date",
            "From",
            "Sender",
            "Reply-To",
            "To",
            "Cc",
            "Message-ID",
            "In-Reply-To",
            "References",
            "Subject",
            "MIME-Version",
            "Content-Type",
            "Content-Transfer-Encoding");

    /** Mustache and Jinja; FreeMarker, Thymeleaf and Velocity; JSP; Mailchimp; MessageFormat; and the first two inside a URL. */
    private static final Pattern PLACEHOLDER =
            Pattern.compile("\\{\\{[^{}\\n]{1,80}}}|\\{%[^\\n]{1,80}?%}|\\$!?\\{[^{}\\n]{1,80}}|<%[^\\n]{1,80}?%>"
                    + "|\\*\\|\\w{1,80}\\|\\*|\\{\\d{1,2}}|(?i:(?:%7B|%24|\\$)%7B[\\w.]{1,80}(?:%7D){1,2})");

    private Findings() {}

    static List<String> malformations(Email email) {
        List<String> findings = new ArrayList<>();
        email.defects().stream()
                .filter(defect -> defect.kind() != Defect.Kind.BARE_LINE_END)
                .forEach(defect -> findings.add(defect.description()));
        Stream.of("Date", "From")
                .filter(name -> email.header(name).isEmpty())
                .forEach(name -> findings.add("The " + name + " header is missing"));
        AT_MOST_ONCE.stream()
                .filter(name -> email.headers(name).size() > 1)
                .forEach(name -> findings.add(
                        "The " + name + " header occurs " + email.headers(name).size() + " times"));
        if (email.from().size() > 1 && email.sender().isEmpty()) {
            findings.add("From names several authors, and the Sender header is missing");
        }
        if (email.header("From").isPresent() && email.from().isEmpty()) {
            findings.add("The From header names nobody");
        }
        email.header("Bcc")
                .ifPresent(value -> findings.add("A Bcc header shows the blind copies to every recipient: " + value));
        LineStats stats = new LineStats();
        try {
            email.writeTo(stats);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        if (stats.longestLine() > Lines.MAX_LENGTH) {
            findings.add("A line has " + stats.longestLine() + " bytes, and the limit is 998");
        }
        if (stats.bareLineEnds() > 0) {
            findings.add("Line ends are a bare CR or LF in place of CRLF: " + stats.bareLineEnds());
        }
        Html.contentIds(email).stream()
                .filter(id -> email.partByContentId(id).isEmpty())
                .forEach(id -> findings.add("The HTML refers to " + id + ", and no part has that Content-ID"));
        return findings;
    }

    static List<String> placeholders(Email email) {
        Map<String, List<String>> places = new LinkedHashMap<>();
        Stream.of("Subject", "From", "To", "Cc", "Reply-To", "List-Unsubscribe")
                .forEach(name -> places.put("the " + name + " header", email.headers(name)));
        places.put("the text", email.text().stream().toList());
        places.put("the HTML", email.html().map(Html::texts).orElse(List.of()));
        places.put("an attachment's name", MimeChecks.attachmentNames(email));
        return places.entrySet().stream()
                .flatMap(place -> place.getValue().stream()
                        .flatMap(text -> PLACEHOLDER.matcher(text).results())
                        .map(match -> match.group() + " in " + place.getKey()))
                .distinct()
                .toList();
    }

    /** RFC 8058 §3.1 and §4, given the signatures that count. */
    static List<String> oneClick(Email email, List<DkimResult> signatures) {
        List<String> findings = new ArrayList<>();
        List<Header> targets = email.headers().stream()
                .filter(header -> header.name().equalsIgnoreCase("List-Unsubscribe"))
                .toList();
        if (targets.size() != 1) {
            findings.add("There must be one List-Unsubscribe header, not " + targets.size());
        } else if (!Pattern.compile("(?i)<https://[^\\s<>/][^\\s<>]*>")
                .matcher(targets.get(0).rawValue())
                .find()) {
            findings.add("List-Unsubscribe has no https URL in angle brackets, whole and unencoded: "
                    + targets.get(0).rawValue().strip());
        }
        if (!email.headers("List-Unsubscribe-Post").equals(List.of("List-Unsubscribe=One-Click"))) {
            findings.add("There must be one List-Unsubscribe-Post header of List-Unsubscribe=One-Click, not "
                    + email.headers("List-Unsubscribe-Post"));
        }
        if (!signatures.isEmpty()
                && signatures.stream()
                        .noneMatch(signature -> DkimSignatureAssert.unsigned(
                                        signature, "List-Unsubscribe", "List-Unsubscribe-Post")
                                .isEmpty())) {
            findings.add("No DKIM signature covers both List-Unsubscribe and List-Unsubscribe-Post");
        }
        return findings;
    }
}
