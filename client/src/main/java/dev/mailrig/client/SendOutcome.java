package dev.mailrig.client;

import dev.mailrig.mime.Email;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What became of one message of a batch: it has a result or a failure. Immutable. */
public final class SendOutcome {
    private final Email email;
    private final @Nullable SendResult result;
    private final @Nullable RuntimeException failure;

    SendOutcome(Email email, @Nullable SendResult result, @Nullable RuntimeException failure) {
        this.email = email;
        this.result = result;
        this.failure = failure;
    }

    /** The message. */
    public Email email() {
        return email;
    }

    /** What {@link Mailer#send(Email)} would have returned. */
    public Optional<SendResult> result() {
        return Optional.ofNullable(result);
    }

    /** What {@link Mailer#send(Email)} would have thrown; an {@link SmtpException} unless the message is at fault. */
    public Optional<RuntimeException> failure() {
        return Optional.ofNullable(failure);
    }

    @Override
    public String toString() {
        return String.valueOf(result != null ? result : failure);
    }
}
