import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.mailrig.client.Mailer;
import dev.mailrig.dkim.DkimKey;
import dev.mailrig.dkim.DkimKeySource;
import dev.mailrig.dkim.DkimSigner;
import dev.mailrig.dkim.DkimVerifier;
import dev.mailrig.mime.Email;
import java.net.InetAddress;
import org.junit.jupiter.api.Test;
import org.subethamail.smtp.server.SMTPServer;
import org.subethamail.wiser.Wiser;

class ClientAloneTest {
    @Test
    void buildsSignsAndSends() throws Exception {
        DkimKey key = DkimKey.generateEd25519("example.com", "s1");
        Wiser server = Wiser.create(SMTPServer.port(0).bindAddress(InetAddress.getByName("127.0.0.1")));
        server.start();
        try (Mailer mailer = Mailer.builder("127.0.0.1", server.getServer().getPortAllocated())
                .dkim(DkimSigner.of(key))
                .build()) {
            mailer.send(Email.builder()
                    .from("shop@example.com")
                    .to("ann@example.com")
                    .html("<p>Hello")
                    .textFromHtml()
                    .build());
        } finally {
            server.stop();
        }
        Email received = Email.parse(server.getMessages().get(0).getData());
        DkimVerifier verifier = DkimVerifier.builder().keys(DkimKeySource.of(key)).build();
        assertTrue(verifier.verify(received).get(0).passed());
    }
}
