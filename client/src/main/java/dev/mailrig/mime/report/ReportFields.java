package dev.mailrig.mime.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.mailrig.mime.Email;
import dev.mailrig.mime.Header;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** One group of "Name: value" lines in a report. Names match in any letter case. Immutable. */
public final class ReportFields {
    private final Email block;

    private ReportFields(Email block) {
        this.block = block;
    }

    /** The groups, between empty lines, of the first part of one of these types. */
    static List<ReportFields> read(Email email, String... mediaTypes) {
        return email.parts(part -> List.of(mediaTypes).contains(part.mediaType())).stream()
                .limit(1)
                .flatMap(part -> Arrays.stream(part.text().split("\n[ \t]*\n")))
                .filter(text -> !text.isBlank())
                .map(text -> new ReportFields(Email.parse((text.strip() + "\n\n").getBytes(UTF_8))))
                .toList();
    }

    /** The first value of a field. */
    public Optional<String> value(String name) {
        return block.header(name);
    }

    /** Every value of a field, in order. */
    public List<String> values(String name) {
        return block.headers(name);
    }

    /** All fields, in order. */
    public List<Header> all() {
        return block.headers();
    }

    /** A value such as "rfc822; ann@example.com" without its type. */
    Optional<String> untyped(String name) {
        return value(name).map(value -> value.substring(value.indexOf(';') + 1).trim());
    }

    /** The message that a report is about, or its headers alone. */
    static Optional<Email> original(Email report) {
        Set<String> types = Set.of("message/rfc822", "message/global", "text/rfc822-headers", "message/global-headers");
        return report.parts(part -> types.contains(part.mediaType())).stream()
                .findFirst()
                .map(part -> part.message().orElseGet(() -> Email.parse(part.bytes())));
    }

    @Override
    public String toString() {
        return all().toString();
    }
}
