package dev.mailrig.mime.report;

import dev.mailrig.mime.Email;
import dev.mailrig.mime.internal.Ascii;
import java.util.List;
import java.util.Optional;

/** A delivery status notification, usually a bounce (RFC 3464). Immutable. */
public final class DeliveryReport {
    private final Email email;
    private final List<ReportFields> groups;

    private DeliveryReport(Email email, List<ReportFields> groups) {
        this.email = email;
        this.groups = groups;
    }

    /** The report in a message, if it has a delivery-status part. */
    public static Optional<DeliveryReport> of(Email email) {
        List<ReportFields> groups =
                ReportFields.read(email, "message/delivery-status", "message/global-delivery-status");
        return groups.isEmpty() ? Optional.empty() : Optional.of(new DeliveryReport(email, groups));
    }

    /** The fields about the whole message, such as Reporting-MTA. */
    public ReportFields fields() {
        return groups.get(0);
    }

    /** What happened for each recipient. */
    public List<Recipient> recipients() {
        return groups.stream()
                .filter(group -> group.value("Final-Recipient")
                        .or(() -> group.value("Original-Recipient"))
                        .isPresent())
                .map(Recipient::new)
                .toList();
    }

    /** The returned message, or its headers. */
    public Optional<Email> original() {
        return ReportFields.original(email);
    }

    @Override
    public String toString() {
        return "DeliveryReport" + recipients();
    }

    /** What happened for one recipient. Immutable. */
    public static final class Recipient {
        private final ReportFields fields;

        private Recipient(ReportFields fields) {
            this.fields = fields;
        }

        /** The final recipient's address, or else the original one's. */
        public String address() {
            return fields.untyped("Final-Recipient")
                    .or(() -> fields.untyped("Original-Recipient"))
                    .orElse("")
                    .replaceAll("^<|>$", "");
        }

        /** In lower case: failed, delayed, delivered, relayed or expanded. */
        public Optional<String> action() {
            return firstWord("Action").map(Ascii::lower);
        }

        /** The enhanced status code, such as 5.1.1. */
        public Optional<String> status() {
            return firstWord("Status");
        }

        private Optional<String> firstWord(String name) {
            return fields.value(name)
                    .flatMap(value -> Ascii.split(value, " \t(").stream().findFirst());
        }

        /** What the refusing server said. */
        public Optional<String> diagnostic() {
            return fields.untyped("Diagnostic-Code");
        }

        /** All fields about this recipient. */
        public ReportFields fields() {
            return fields;
        }

        @Override
        public String toString() {
            return address() + ' ' + action().orElse("?") + ' ' + status().orElse("?");
        }
    }
}
