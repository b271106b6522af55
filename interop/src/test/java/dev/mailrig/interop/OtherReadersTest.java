package dev.mailrig.interop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mailrig.dkim.Canonicalization;
import dev.mailrig.dkim.DkimKey;
import dev.mailrig.dkim.DkimSigner;
import dev.mailrig.mime.Email;
import dev.mailrig.mime.Mailbox;
import dev.mailrig.mime.Part;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OtherReadersTest {
    private static final DkimKey RSA = DkimKey.generateRsa("example.com", "rsa");
    private static final DkimKey ED = DkimKey.generateEd25519("example.com", "ed");

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Plain words                | Ann                     | 1  | SIMPLE
            Grüße, "Zoë" =?x?= 😀      | Roe, Zoë                | 1  | RELAXED
            한국어 제목과 파일 이름     | Shop.example - Магазин  | 8  | SIMPLE
            a;b (c) <d> 100% it's      | News :: blog            | 12 | RELAXED
            """)
    void pythonReadsAndVerifiesOurMail(
            String words, String name, int repeats, Canonicalization form, @TempDir Path folder) throws Exception {
        String text = words.repeat(repeats);
        Email email = Email.builder()
                .from("shop@example.com")
                .to(Mailbox.of(name, "ann@example.com"))
                .subject(text)
                .text(text)
                .html("<img src=cid:logo>" + text)
                .inline("logo", Part.file("logo.png", new byte[9]))
                .attach(Part.file(text + ".pdf", new byte[999]))
                .oneClickUnsubscribe("https://example.com/" + "u".repeat(150))
                .build();
        Path file = Files.write(
                folder.resolve("mail.eml"),
                DkimSigner.builder(RSA, ED)
                        .canonicalization(form, form)
                        .build()
                        .sign(email)
                        .toBytes());
        assertThat(Programs.output(Programs.command(
                                Programs.PYTHON, Programs.script("read.py"), file, RSA.dnsRecord(), ED.dnsRecord()))
                        .lines())
                .containsExactly(text, name, text, text + ".pdf", "True", "True");
    }
}
