package dev.mailrig.client;

import static org.assertj.core.api.Assertions.assertThat;

import com.icegreen.greenmail.util.GreenMail;
import com.icegreen.greenmail.util.ServerSetup;
import dev.mailrig.mime.Email;
import dev.mailrig.mime.Part;
import dev.mailrig.mime.Samples;
import dev.mailrig.smtp.Envelope;
import jakarta.mail.Multipart;
import jakarta.mail.internet.MimeMessage;
import java.net.InetAddress;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.subethamail.smtp.server.SMTPServer;
import org.subethamail.wiser.Wiser;

class OtherServersTest {
    private static final Email EMAIL = Samples.email()
            .subject("Grüße")
            .text(".dot\né\n")
            .attach(Part.file("a.bin", new byte[100_000]))
            .build();

    @Test
    void deliversToGreenMail() throws Exception {
        ServerSetup setup = new ServerSetup(0, "127.0.0.1", "smtp");
        setup.setServerStartupTimeout(60_000);
        GreenMail server = new GreenMail(setup);
        server.start();
        server.setUser("app@example.com", "app", "secret");
        try (Mailer mailer = Mailer.builder("127.0.0.1", server.getSmtp().getPort())
                .login("app", "secret")
                .build()) {
            mailer.send(EMAIL);
            mailer.send(EMAIL);
            MimeMessage received = server.getReceivedMessages()[1];
            assertThat(received.getSubject()).isEqualTo("Grüße");
            assertThat(((Multipart) received.getContent()).getBodyPart(0).getContent())
                    .isEqualTo(".dot\r\né\r\n");
        } finally {
            server.stop();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void deliversToSubEthaSmtp(boolean chunking) {
        Wiser server = Wiser.accepter((from, to) -> !to.startsWith("gone"))
                .server(SMTPServer.port(0)
                        .bindAddress(InetAddress.getLoopbackAddress())
                        .hostName("localhost")
                        .insertReceivedHeaders(false));
        server.start();
        Mailer.Builder builder = Mailer.builder(
                InetAddress.getLoopbackAddress().getHostAddress(),
                server.getServer().getPortAllocated());
        try (Mailer mailer = (chunking ? builder.chunking() : builder).build()) {
            assertThat(mailer.send(Envelope.of("a@example.com", List.of("gone@example.com", "b@example.com")), EMAIL)
                            .rejected())
                    .containsOnlyKeys("gone@example.com");
            assertThat(server.getMessages())
                    .singleElement()
                    .satisfies(message -> assertThat(message.getData()).isEqualTo(EMAIL.toBytes()));
        } finally {
            server.stop();
        }
    }
}
