package dev.mailrig.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.mailrig.dkim.DkimKey;
import dev.mailrig.dkim.DkimKeySource;
import dev.mailrig.dkim.DkimSigner;
import dev.mailrig.dkim.DkimVerifier;
import dev.mailrig.dkim.internal.Pem;
import dev.mailrig.mime.Email;
import dev.mailrig.mime.Part;
import io.vertx.core.buffer.Buffer;
import io.vertx.ext.mail.MailAttachment;
import io.vertx.ext.mail.MailMessage;
import io.vertx.ext.mail.mailencoder.MailEncoder;
import jakarta.activation.DataHandler;
import jakarta.mail.Multipart;
import jakarta.mail.Session;
import jakarta.mail.internet.MimeBodyPart;
import jakarta.mail.internet.MimeMessage;
import jakarta.mail.internet.MimeMultipart;
import jakarta.mail.util.ByteArrayDataSource;
import jakarta.mail.util.SharedByteArrayInputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.security.Signature;
import java.security.interfaces.RSAPrivateKey;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import org.apache.james.mime4j.dom.SingleBody;
import org.apache.james.mime4j.message.DefaultMessageBuilder;
import org.simplejavamail.utils.mail.dkim.DkimMessage;

/** Builds, parses and signs a mail with 2 KB of text, 2 KB of HTML and a 100 KB attachment. */
final class MessageJobs {
    private static final DkimKey KEY = DkimKey.generateRsa("example.com", "s1");

    private final Session session = SendJobs.Angus.session();
    private final byte[] file = new byte[100_000];
    private final String subject;
    private final String text;
    private final String html;

    private MessageJobs(boolean ascii) {
        subject = ascii ? "Your invoice 1042" : "Ihre Rechnung über 49 € – счёт 1042";
        text = (ascii
                        ? "The quick brown fox jumps over the lazy dog, and then it does so once again.\n"
                        : "Zwölf Boxkämpfer jagen Viktor quer über den großen Sylter Deich, für 49 €.\n")
                .repeat(26);
        html = "<p>" + text.replace("\n", "<br>\n") + "</p>\n";
        new Random(1).nextBytes(file);
    }

    static Job of(String work, String contender) throws Exception {
        MessageJobs jobs = new MessageJobs(!work.endsWith("-unicode"));
        byte[] wire = jobs.build();
        if (work.startsWith("build")) {
            Job build = contender.equals("mailrig")
                    ? jobs::build
                    : contender.equals("Angus") ? jobs::buildWithAngus : jobs::buildWithVertx;
            jobs.checkContent(parse(
                    build.run() instanceof byte[] bytes
                            ? bytes
                            : build.run().toString().replace("\n", "\r\n").getBytes(UTF_8)));
            return build;
        }
        if (work.startsWith("parse")) {
            Callable<List<Object>> parse = () -> contender.equals("mailrig")
                    ? parse(wire)
                    : contender.equals("Angus") ? jobs.parseWithAngus(wire) : parseWithMime4j(wire);
            jobs.checkContent(parse.call());
            return parse::call;
        }
        Job sign = jobs.signer(contender, wire);
        Job.check(
                contender.equals("floor")
                        || DkimVerifier.builder()
                                .keys(DkimKeySource.of(KEY))
                                .build()
                                .verify(Email.parse((byte[]) sign.run()))
                                .get(0)
                                .passed(),
                "the signature");
        return sign;
    }

    private void checkContent(List<Object> read) {
        Job.check(
                read.subList(0, 3).stream()
                                .map(value -> value.toString().replace("\r", "").strip())
                                .toList()
                                .equals(List.of(subject, text.strip(), html.strip()))
                        && Arrays.equals((byte[]) read.get(3), file),
                "the content");
    }

    private byte[] build() {
        return Email.builder()
                .from("Shop <shop@example.com>")
                .to("ann@example.com")
                .subject(subject)
                .text(text)
                .html(html)
                .attach(Part.file("invoice.pdf", file))
                .build()
                .toBytes();
    }

    private String buildWithVertx() {
        return new MailEncoder(
                        new MailMessage()
                                .setFrom("Shop <shop@example.com>")
                                .setTo("ann@example.com")
                                .setSubject(subject)
                                .setText(text)
                                .setHtml(html)
                                .setAttachment(MailAttachment.create()
                                        .setName("invoice.pdf")
                                        .setContentType("application/pdf")
                                        .setData(Buffer.buffer(file))),
                        "localhost")
                .encode();
    }

    private byte[] buildWithAngus() throws Exception {
        MimeBodyPart plain = new MimeBodyPart();
        plain.setText(text, "UTF-8");
        MimeBodyPart rich = new MimeBodyPart();
        rich.setText(html, "UTF-8", "html");
        MimeBodyPart body = new MimeBodyPart();
        body.setContent(new MimeMultipart("alternative", plain, rich));
        MimeBodyPart pdf = new MimeBodyPart();
        pdf.setDataHandler(new DataHandler(new ByteArrayDataSource(file, "application/pdf")));
        pdf.setFileName("invoice.pdf");
        MimeMessage message = new MimeMessage(session);
        message.setFrom("Shop <shop@example.com>");
        message.setRecipients(MimeMessage.RecipientType.TO, "ann@example.com");
        message.setSubject(subject, "UTF-8");
        message.setContent(new MimeMultipart(body, pdf));
        return written(message);
    }

    private static byte[] written(MimeMessage message) throws Exception {
        ByteArrayOutputStream out = new ByteArrayOutputStream(150_000);
        message.writeTo(out);
        return out.toByteArray();
    }

    private static List<Object> parse(byte[] wire) {
        Email email = Email.parse(wire);
        return List.of(
                email.subject().orElseThrow(),
                email.text().orElseThrow(),
                email.html().orElseThrow(),
                email.attachments().get(0).bytes());
    }

    private List<Object> parseWithAngus(byte[] wire) throws Exception {
        MimeMessage message = new MimeMessage(session, new SharedByteArrayInputStream(wire));
        Multipart mixed = (Multipart) message.getContent();
        Multipart forms = (Multipart) mixed.getBodyPart(0).getContent();
        return List.of(
                message.getSubject(),
                forms.getBodyPart(0).getContent(),
                forms.getBodyPart(1).getContent(),
                mixed.getBodyPart(1).getInputStream().readAllBytes());
    }

    private static List<Object> parseWithMime4j(byte[] wire) throws IOException {
        var message = new DefaultMessageBuilder().parseMessage(new ByteArrayInputStream(wire));
        var mixed = ((org.apache.james.mime4j.dom.Multipart) message.getBody()).getBodyParts();
        var forms = ((org.apache.james.mime4j.dom.Multipart) mixed.get(0).getBody()).getBodyParts();
        return List.of(
                message.getSubject(),
                new String(bytes(forms.get(0).getBody()), UTF_8),
                new String(bytes(forms.get(1).getBody()), UTF_8),
                bytes(mixed.get(1).getBody()));
    }

    private static byte[] bytes(Object body) throws IOException {
        return ((SingleBody) body).getInputStream().readAllBytes();
    }

    /** From the bytes of a message to the bytes of the signed one. */
    private Job signer(String contender, byte[] wire) {
        RSAPrivateKey key = (RSAPrivateKey) Pem.privateKey(KEY.toPem(), null);
        if (contender.equals("mailrig")) {
            DkimSigner signer = DkimSigner.of(KEY);
            return () -> signer.sign(Email.parse(wire)).toBytes();
        }
        if (contender.equals("floor")) {
            return () -> {
                Signature signature = Signature.getInstance("SHA256withRSA");
                signature.initSign(key);
                signature.update(wire);
                return signature.sign();
            };
        }
        var signer = new org.simplejavamail.utils.mail.dkim.DkimSigner("example.com", "s1", key);
        // Otherwise it asks the DNS for the key.
        signer.setCheckDomainKey(false);
        signer.setBodyCanonicalization(org.simplejavamail.utils.mail.dkim.Canonicalization.RELAXED);
        return () -> written(new DkimMessage(new MimeMessage(session, new SharedByteArrayInputStream(wire)), signer));
    }
}
