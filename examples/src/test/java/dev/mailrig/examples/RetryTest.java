package dev.mailrig.examples;

import static dev.mailrig.assertions.MailAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.mailrig.client.Mailer;
import dev.mailrig.junit.FakeSmtp;
import dev.mailrig.junit.FaultScenario;
import dev.mailrig.junit.SmtpFaultTest;
import dev.mailrig.mime.Email;
import dev.mailrig.server.FakeSmtpServer;
import dev.mailrig.smtp.Stage;
import java.time.Duration;
import org.junit.jupiter.api.Test;

@FakeSmtp
class RetryTest {
    private static final Email RECEIPT = Email.builder()
            .from("shop@example.com")
            .to("ann@example.com")
            .subject("Receipt")
            .text("Paid.")
            .build();

    @Test
    void triesAgainWhileTheServerIsBusy(FakeSmtpServer smtp, Mailer mailer) {
        smtp.on(Stage.MAIL).times(2).reply(451, "4.7.1 Try again later");

        assertThat(new Outbox(mailer).deliver(RECEIPT)).isEqualTo(Outbox.Status.SENT);

        assertThat(smtp).hasAttemptCount(3).hasMailCount(1);
    }

    @SmtpFaultTest
    void neverSendsTwiceNorClaimsTooMuch(FakeSmtpServer smtp, FaultScenario scenario) {
        Outbox.Status status;
        try (Mailer mailer = smtp.mailer().timeout(Duration.ofSeconds(1)).build()) {
            status = new Outbox(mailer).deliver(RECEIPT);
        }

        assertThat(status == Outbox.Status.FAILED).isEqualTo(scenario.isPermanent());
        assertThat(smtp).hasMailCount(status == Outbox.Status.SENT || scenario.serverKeepsMail() ? 1 : 0);
    }

    /** Shows the bug that the sweep exposes: a loop that retries after any exception sends duplicates. */
    @SmtpFaultTest(
            stages = Stage.END_OF_DATA,
            kinds = {FaultScenario.Kind.DISCONNECT, FaultScenario.Kind.LOST_REPLY})
    void aNaiveLoopSendsDuplicates(FakeSmtpServer smtp, FaultScenario scenario) {
        InvoiceMailer mailer = new InvoiceMailer(smtp.host(), smtp.port());
        try {
            mailer.send("ann@example.com");
        } catch (IllegalStateException anyFailure) {
            mailer.send("ann@example.com");
        }

        assertThat(smtp).hasMailCount(scenario.serverKeepsMail() ? 2 : 1);
    }
}
