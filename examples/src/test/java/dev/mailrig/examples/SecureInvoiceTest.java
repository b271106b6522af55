package dev.mailrig.examples;

import static dev.mailrig.assertions.MailAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mailrig.junit.FakeSmtp;
import dev.mailrig.junit.StrictSmtp;
import dev.mailrig.server.FakeSmtpServer;
import dev.mailrig.smtp.Stage;
import dev.mailrig.smtp.TlsMode;
import jakarta.mail.AuthenticationFailedException;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;

@FakeSmtp(tls = TlsMode.REQUIRED, user = "app", password = "secret")
@StrictSmtp
class SecureInvoiceTest {
    @Test
    void sendsOverVerifiedTlsWithALogin(FakeSmtpServer smtp) {
        smtp.on(Stage.RCPT).address("gone@example.com").reply(550, "5.1.1 No such user");
        InvoiceMailer mailer = new InvoiceMailer(smtp.javaMailProperties(), "app", "secret");

        List<String> refused = mailer.send(Locale.GERMAN, "ann@example.com", "gone@example.com");

        assertThat(refused).containsExactly("gone@example.com");
        assertThat(smtp.awaitMail())
                .wasSentOverTls()
                .wasAuthenticatedAs("app")
                .hasRejectedRecipient("gone@example.com", 550)
                .hasSubject("Rechnung 1042 über 49 €")
                .hasTextContaining("The total is 49 €")
                .hasHtmlElement("b.total", "49 €")
                .hasAttachment("invoice.pdf", pdf -> pdf.hasMediaType("application/pdf"))
                .isWellFormed();
    }

    @Test
    void failsWithAWrongPassword(FakeSmtpServer smtp) {
        InvoiceMailer mailer = new InvoiceMailer(smtp.javaMailProperties(), "app", "guess");

        assertThatThrownBy(() -> mailer.send("ann@example.com"))
                .hasCauseInstanceOf(AuthenticationFailedException.class);

        assertThat(smtp).hasNoMail().hasFailedLoginCount(1);
    }
}
