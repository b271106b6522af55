package dev.mailrig.assertions;

import dev.mailrig.client.SendResult;
import dev.mailrig.client.SmtpException;
import dev.mailrig.mime.Email;
import dev.mailrig.mime.Part;
import dev.mailrig.server.CapturedMail;
import dev.mailrig.server.FakeSmtpServer;
import org.jspecify.annotations.Nullable;

/**
 * The way in to all assertions on mail. Its {@code assertThat} can be imported beside AssertJ's own.
 *
 * <pre>{@code
 * assertThat(smtp.awaitMail())
 *         .hasEnvelopeRecipients("ann@example.com")
 *         .hasSubject("Invoice 1042")
 *         .hasAttachment("invoice.pdf", pdf -> pdf.hasMediaType("application/pdf"));
 * }</pre>
 */
public final class MailAssertions {
    private MailAssertions() {}

    /** Begins assertions on a captured mail: its envelope, its session and its message. */
    public static CapturedMailAssert assertThat(@Nullable CapturedMail mail) {
        return new CapturedMailAssert(mail);
    }

    /** Begins assertions on a message, built or parsed. */
    public static EmailAssert assertThat(@Nullable Email email) {
        return new EmailAssert(email);
    }

    /** Begins assertions on one part of a message. */
    public static PartAssert assertThat(@Nullable Part part) {
        return new PartAssert(part);
    }

    /** Begins assertions on all that a server has seen. */
    public static FakeSmtpServerAssert assertThat(@Nullable FakeSmtpServer server) {
        return new FakeSmtpServerAssert(server);
    }

    /** Begins assertions on the result of a send. */
    public static SendResultAssert assertThat(@Nullable SendResult result) {
        return new SendResultAssert(result);
    }

    /** Begins assertions on the failure of a send. */
    public static SmtpExceptionAssert assertThat(@Nullable SmtpException failure) {
        return new SmtpExceptionAssert(failure);
    }
}
