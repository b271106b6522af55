package dev.mailrig.examples;

import static dev.mailrig.assertions.MailAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.mailrig.junit.FakeSmtpExtension;
import dev.mailrig.server.FakeSmtpServer;
import dev.mailrig.smtp.Stage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(FakeSmtpExtension.class)
class InvoiceMailerTest {
    @Test
    void deliversToTheRestWhenOneAddressIsGone(FakeSmtpServer smtp) {
        smtp.on(Stage.RCPT).address("gone@example.com").reply(550, "5.1.1 No such user");

        new InvoiceMailer(smtp.host(), smtp.port()).send("ann@example.com", "gone@example.com");

        assertThat(smtp.awaitMail())
                .hasEnvelopeRecipients("ann@example.com")
                .hasRejectedRecipients("gone@example.com")
                .hasSubject("Invoice 1042")
                .hasStructure("mixed(alternative(text/plain, text/html), application/pdf)");
    }
}
