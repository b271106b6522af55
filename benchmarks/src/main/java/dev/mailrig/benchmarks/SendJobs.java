package dev.mailrig.benchmarks;

import dev.mailrig.client.Mailer;
import dev.mailrig.mime.Email;
import io.vertx.core.Vertx;
import io.vertx.ext.mail.MailClient;
import io.vertx.ext.mail.MailConfig;
import io.vertx.ext.mail.MailMessage;
import jakarta.mail.Message;
import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import jakarta.mail.Transport;
import jakarta.mail.internet.MimeMessage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import org.simplejavamail.email.EmailBuilder;
import org.simplejavamail.mailer.MailerBuilder;

/** Builds a 2 KB mail and sends it to a {@link Sink}, on a connection that stays open. */
abstract class SendJobs implements Job {
    private static final String FROM = "shop@example.com";
    private static final String TEXT =
            "The quick brown fox jumps over the lazy dog, and then it does so once again.\n".repeat(24);

    final Sink sink;
    final List<String> to = new ArrayList<>();
    private int sent;

    SendJobs(Sink sink) {
        this.sink = sink;
    }

    static Job of(String contender, int recipients, int delayMillis) throws Exception {
        Sink sink = new Sink(delayMillis);
        SendJobs job = switch (contender) {
            case "mailrig" -> new Mailrig(sink);
            case "Angus" -> new Angus(sink);
            case "Vert.x" -> new Vert(sink);
            case "Simple Java Mail" -> new Simple(sink);
            default -> new Floor(sink);
        };
        for (int i = 0; i < recipients; i++) {
            job.to.add("user" + i + "@example.com");
        }
        return job;
    }

    abstract void send() throws Exception;

    abstract void close() throws Exception;

    @Override
    public Object run() throws Exception {
        send();
        return ++sent;
    }

    @Override
    public void finish() throws Exception {
        Job.check(sink.count() == sent && sink.recipients.get() == sent * to.size(), "what the sink counted");
        close();
        sink.close();
    }

    private static final class Mailrig extends SendJobs {
        private final Mailer mailer = Mailer.builder("127.0.0.1", sink.port())
                .maxMessagesPerConnection(Integer.MAX_VALUE)
                .build();

        Mailrig(Sink sink) {
            super(sink);
        }

        @Override
        void send() {
            mailer.send(Email.builder()
                    .from(FROM)
                    .to(to)
                    .subject("Invoice")
                    .text(TEXT)
                    .build());
        }

        @Override
        void close() {
            mailer.close();
        }
    }

    static final class Angus extends SendJobs {
        private final Session session = session();
        private final Transport transport = session.getTransport("smtp");

        Angus(Sink sink) throws MessagingException {
            super(sink);
            transport.connect("127.0.0.1", sink.port(), null, null);
        }

        /** Set so that it never looks up this machine's name. */
        static Session session() {
            Properties properties = new Properties();
            properties.put("mail.smtp.localhost", "localhost");
            properties.put("mail.from", FROM);
            return Session.getInstance(properties);
        }

        @Override
        void send() throws MessagingException {
            MimeMessage message = new MimeMessage(session);
            message.setFrom(FROM);
            message.setRecipients(Message.RecipientType.TO, String.join(",", to));
            message.setSubject("Invoice");
            message.setText(TEXT, "UTF-8");
            message.saveChanges();
            transport.sendMessage(message, message.getAllRecipients());
        }

        @Override
        void close() throws MessagingException {
            transport.close();
        }
    }

    private static final class Vert extends SendJobs {
        private final Vertx vertx = Vertx.vertx();
        private final MailClient client = MailClient.create(
                vertx,
                new MailConfig()
                        .setHostname("127.0.0.1")
                        .setPort(sink.port())
                        .setOwnHostname("localhost")
                        .setMaxPoolSize(1));

        Vert(Sink sink) {
            super(sink);
        }

        @Override
        void send() {
            client.sendMail(new MailMessage()
                            .setFrom(FROM)
                            .setTo(to)
                            .setSubject("Invoice")
                            .setText(TEXT))
                    .await();
        }

        @Override
        void close() {
            client.close().await();
            vertx.close().await();
        }
    }

    /** It connects for each mail, so it is measured only cold. */
    private static final class Simple extends SendJobs {
        private final org.simplejavamail.api.mailer.Mailer mailer = MailerBuilder.withSMTPServer(
                        "127.0.0.1", sink.port())
                .withProperty("mail.smtp.localhost", "localhost")
                .withProperty("mail.from", FROM)
                .buildMailer();

        Simple(Sink sink) {
            super(sink);
        }

        @Override
        void send() {
            mailer.sendMail(EmailBuilder.startingBlank()
                            .from(FROM)
                            .toMultiple(to)
                            .withSubject("Invoice")
                            .withPlainText(TEXT)
                            .buildEmail())
                    .join();
        }

        @Override
        void close() throws Exception {
            mailer.close();
        }
    }

    private static final class Floor extends SendJobs {
        private final BareClient client = new BareClient(sink.port()).greet();
        private final byte[] content = BareClient.content(2000);

        Floor(Sink sink) throws IOException {
            super(sink);
        }

        @Override
        void send() throws IOException {
            client.say("MAIL FROM:<" + FROM + ">\r\nRCPT TO:<" + String.join(">\r\nRCPT TO:<", to) + ">\r\nDATA", '2');
            client.sendContent(content);
        }

        @Override
        void close() throws IOException {
            client.close();
        }
    }
}
