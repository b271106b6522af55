package dev.mailrig.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mailrig.mime.Email;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.AfterEach;

/** Gives a test a server, which it may swap for one that is built otherwise. */
abstract class WithServer {
    FakeSmtpServer smtp = FakeSmtpServer.start();

    void restart(FakeSmtpServer.Builder builder) {
        smtp.close();
        smtp = builder.start();
    }

    String talk(String dialogue) throws IOException {
        return Peer.talk(smtp, dialogue);
    }

    List<Violation.Kind> violations() {
        return smtp.violations().stream().map(Violation::kind).toList();
    }

    static Email.Builder email() {
        return Email.builder()
                .from("shop@example.com")
                .to("ann@example.com")
                .subject("Hi")
                .text("Hello");
    }

    static List<String> threads() {
        return Thread.getAllStackTraces().keySet().stream()
                .map(Thread::getName)
                .filter(name -> name.startsWith("mailrig-"))
                .toList();
    }

    @AfterEach
    void stopServer() {
        smtp.close();
        assertThat(threads()).isEmpty();
    }
}
