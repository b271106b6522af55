package dev.mailrig.examples.signup;

import static dev.mailrig.assertions.MailAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mailrig.junit.FakeSmtp;
import dev.mailrig.server.FakeSmtpServer;
import dev.mailrig.smtp.Stage;
import dev.mailrig.smtp.TlsMode;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.mail.MailSendException;

/** Shares its context, and so its server, with {@link SignUpTest}. Each test still starts with an empty inbox and script. */
@FakeSmtp(tls = TlsMode.REQUIRED, user = "app", password = "secret")
@SpringBootTest
class CachedContextTest {
    @Autowired
    SignUps signUps;

    @RepeatedTest(2)
    void startsAfresh(@Autowired FakeSmtpServer smtp) {
        signUps.register("bob@example.com");
        smtp.on(Stage.RCPT).reply(550, "5.1.1 No such user");

        assertThatThrownBy(() -> signUps.register("gone@example.com")).isInstanceOf(MailSendException.class);

        assertThat(smtp).hasMailCount(1).hasConnectionCount(2).sawNoViolations();
    }

    @Nested
    class WhenNested {
        @Test
        void usesTheSameServer(FakeSmtpServer smtp) {
            startsAfresh(smtp);
        }
    }
}
