package dev.mailrig.examples;

import static java.nio.charset.StandardCharsets.US_ASCII;

import jakarta.activation.DataHandler;
import jakarta.mail.Message;
import jakarta.mail.MessagingException;
import jakarta.mail.SendFailedException;
import jakarta.mail.Session;
import jakarta.mail.Transport;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeBodyPart;
import jakarta.mail.internet.MimeMessage;
import jakarta.mail.internet.MimeMultipart;
import jakarta.mail.util.ByteArrayDataSource;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Properties;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sends invoices with Jakarta Mail. It knows nothing of mailrig. */
public final class InvoiceMailer {
    private final Session session;
    private final @Nullable String user;
    private final @Nullable String password;

    /** For a relay that needs neither TLS nor a login. */
    public InvoiceMailer(String host, int port) {
        this(relay(host, port), null, null);
    }

    /** For any server. */
    public InvoiceMailer(Properties settings, @Nullable String user, @Nullable String password) {
        Properties properties = new Properties();
        properties.putAll(settings);
        properties.put("mail.smtp.sendpartial", "true");
        this.session = Session.getInstance(properties);
        this.user = user;
        this.password = password;
    }

    private static Properties relay(String host, int port) {
        Properties properties = new Properties();
        properties.put("mail.smtp.host", host);
        properties.put("mail.smtp.port", Integer.toString(port));
        properties.put("mail.smtp.localhost", "shop.example.com");
        return properties;
    }

    /** Sends the English invoice, and returns the addresses that the server refused. */
    public List<String> send(String... recipients) {
        return send(Locale.ENGLISH, recipients);
    }

    /** Sends the invoice in English or German, and returns the addresses that the server refused. */
    public List<String> send(Locale language, String... recipients) {
        try {
            Transport.send(
                    invoice(language.equals(Locale.GERMAN) ? "Rechnung 1042 über 49 €" : "Invoice 1042", recipients),
                    user,
                    password);
            return List.of();
        } catch (MessagingException e) {
            if (e instanceof SendFailedException partial
                    && partial.getValidSentAddresses() != null
                    && partial.getValidSentAddresses().length > 0) {
                return Stream.of(partial.getInvalidAddresses(), partial.getValidUnsentAddresses())
                        .filter(Objects::nonNull)
                        .flatMap(Stream::of)
                        .map(Object::toString)
                        .toList();
            }
            throw new IllegalStateException("The invoice was not sent", e);
        }
    }

    private MimeMessage invoice(String subject, String... recipients) throws MessagingException {
        MimeBodyPart text = new MimeBodyPart();
        text.setText("Thank you for your order. The total is 49 €.", "UTF-8");
        MimeBodyPart html = new MimeBodyPart();
        html.setText("<h1>Thank you for your order</h1><p>The total is <b class=total>49 €</b>.</p>", "UTF-8", "html");
        MimeBodyPart body = new MimeBodyPart();
        body.setContent(new MimeMultipart("alternative", text, html));
        MimeBodyPart pdf = new MimeBodyPart();
        pdf.setDataHandler(
                new DataHandler(new ByteArrayDataSource("%PDF-1.7\n%%EOF\n".getBytes(US_ASCII), "application/pdf")));
        pdf.setFileName("invoice.pdf");

        MimeMessage message = new MimeMessage(session);
        message.setFrom("Shop <shop@example.com>");
        message.setRecipients(Message.RecipientType.TO, InternetAddress.parse(String.join(",", recipients)));
        message.setSubject(subject, "UTF-8");
        message.setContent(new MimeMultipart(body, pdf));
        return message;
    }
}
