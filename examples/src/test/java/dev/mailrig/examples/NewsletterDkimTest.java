package dev.mailrig.examples;

import static dev.mailrig.assertions.MailAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.mailrig.client.Mailer;
import dev.mailrig.dkim.DkimKey;
import dev.mailrig.dkim.DkimSigner;
import dev.mailrig.junit.FakeSmtp;
import dev.mailrig.mime.Email;
import dev.mailrig.server.FakeSmtpServer;
import dev.mailrig.smtp.TlsMode;
import org.junit.jupiter.api.Test;

@FakeSmtp(tls = TlsMode.REQUIRED)
class NewsletterDkimTest {
    @Test
    void signsTheNewsletter(FakeSmtpServer smtp) {
        DkimKey key = DkimKey.generateRsa("example.com", "s1");
        Email newsletter = Email.builder()
                .from("Shop <news@example.com>")
                .to("ann@example.com")
                .bcc("archive@example.com")
                .subject("Spring is here")
                .html("<h1>New in spring</h1><a href='https://example.com/new'>Have a look</a>")
                .textFromHtml()
                .oneClickUnsubscribe("https://example.com/unsubscribe/42")
                .build();

        try (Mailer mailer = smtp.mailer().dkim(DkimSigner.of(key)).build()) {
            assertThat(mailer.send(newsletter)).wasAcceptedForAll();
        }

        assertThat(smtp.awaitMail())
                .hasValidDkimSignature(
                        key, signature -> signature.signsHeaders("Subject").isAlignedWithFrom())
                .hasOneClickUnsubscribe(key)
                .hasBlindCopies("archive@example.com")
                .hasNoUnfilledPlaceholders();
    }
}
