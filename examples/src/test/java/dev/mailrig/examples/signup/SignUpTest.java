package dev.mailrig.examples.signup;

import static dev.mailrig.assertions.MailAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.mailrig.assertions.MailReader;
import dev.mailrig.junit.FakeSmtp;
import dev.mailrig.server.CapturedMail;
import dev.mailrig.server.FakeSmtpServer;
import dev.mailrig.smtp.TlsMode;
import java.net.URI;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;

@SpringBootTest
@FakeSmtp(tls = TlsMode.REQUIRED, user = "app", password = "secret")
class SignUpTest {
    @Test
    void confirmsAnAddressByItsLink(FakeSmtpServer smtp, @Autowired SignUps signUps) {
        signUps.register("ann@example.com");
        CapturedMail mail = smtp.awaitMail();
        assertThat(mail).hasTo("ann@example.com").wasSentOverTls().wasAuthenticatedAs("app");
        assertThat(signUps.isConfirmed("ann@example.com")).isFalse();

        signUps.follow(URI.create(MailReader.of(mail).link("Confirm your address")));

        assertThat(signUps.isConfirmed("ann@example.com")).isTrue();
    }
}
