package dev.mailrig.benchmarks;

import com.icegreen.greenmail.util.GreenMail;
import com.icegreen.greenmail.util.ServerSetup;
import dev.mailrig.server.FakeSmtpServer;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import org.subethamail.smtp.server.SMTPServer;
import org.subethamail.wiser.Wiser;

/** A running test server. Each contender has a class of its own, so that a JVM loads only the one that it measures. */
interface Inbox extends Closeable {
    int port();

    int count();

    boolean hasSubject(String subject) throws Exception;

    static Inbox start(String contender) throws IOException {
        return switch (contender) {
            case "mailrig" ->
                new Mailrig(
                        FakeSmtpServer.builder().maxTotalBytes(Long.MAX_VALUE).start());
            case "GreenMail" -> new Green("smtp");
            case "Wiser" -> new Wise();
            default -> new Sink(0);
        };
    }

    /** Ours. */
    record Mailrig(FakeSmtpServer server) implements Inbox {
        @Override
        public int port() {
            return server.port();
        }

        @Override
        public int count() {
            return server.mails().size();
        }

        @Override
        public boolean hasSubject(String subject) {
            return server.awaitMail().email().subject().orElseThrow().equals(subject);
        }

        @Override
        public void close() {
            server.close();
        }
    }

    /** GreenMail. */
    final class Green implements Inbox {
        private final GreenMail server;

        Green(String protocol) {
            server = new GreenMail(new ServerSetup(0, "127.0.0.1", protocol));
            server.start();
        }

        @Override
        public int port() {
            return (server.getSmtp() != null ? server.getSmtp() : server.getSmtps()).getPort();
        }

        @Override
        public int count() {
            return server.getReceivedMessages().length;
        }

        @Override
        public boolean hasSubject(String subject) throws Exception {
            return server.getReceivedMessages()[0].getSubject().equals(subject);
        }

        @Override
        public void close() {
            server.stop();
        }
    }

    /** SubEthaSMTP's Wiser. */
    final class Wise implements Inbox {
        private final Wiser server = Wiser.create(SMTPServer.port(0)
                .bindAddress(InetAddress.getLoopbackAddress())
                .hostName("localhost")
                .insertReceivedHeaders(false));

        Wise() {
            server.start();
        }

        @Override
        public int port() {
            return server.getServer().getPortAllocated();
        }

        @Override
        public int count() {
            return server.getMessages().size();
        }

        @Override
        public boolean hasSubject(String subject) throws Exception {
            return server.getMessages().get(0).getMimeMessage().getSubject().equals(subject);
        }

        @Override
        public void close() {
            server.stop();
        }
    }
}
