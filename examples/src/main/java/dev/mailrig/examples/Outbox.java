package dev.mailrig.examples;

import dev.mailrig.client.Mailer;
import dev.mailrig.client.SmtpException;
import dev.mailrig.mime.Email;

/** Tries a mail up to three times, and never risks delivering it twice. */
public final class Outbox {
    /** What became of a mail. */
    public enum Status {
        /** The server took it. */
        SENT,
        /** It was not delivered. */
        FAILED,
        /** It may have been delivered, so a person should look. */
        UNKNOWN
    }

    private final Mailer mailer;

    /** An outbox that sends through this mailer. */
    public Outbox(Mailer mailer) {
        this.mailer = mailer;
    }

    /** Sends the mail, and says what became of it. */
    public Status deliver(Email email) {
        for (int attempt = 0; attempt < 3; attempt++) {
            try {
                mailer.send(email);
                return Status.SENT;
            } catch (SmtpException e) {
                if (e.mayHaveBeenDelivered()) {
                    return Status.UNKNOWN;
                }
                if (e.isPermanent()) {
                    break;
                }
            }
        }
        return Status.FAILED;
    }
}
