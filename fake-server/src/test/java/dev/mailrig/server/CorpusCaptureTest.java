package dev.mailrig.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.mailrig.client.DataStream;
import dev.mailrig.client.SmtpSession;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CorpusCaptureTest extends WithServer {
    @Test
    void capturesEveryMessageOfTheCorpusByteForByte() throws IOException {
        String root = System.getProperty("mailrig.corpus", "");
        assumeTrue(!root.isEmpty(), "-Dmailrig.corpus is not set");
        List<Path> files;
        try (Stream<Path> all = Files.walk(Path.of(root, "mime"))) {
            files = all.filter(Files::isRegularFile)
                    .filter(file -> !file.endsWith("expected.jsonl"))
                    .toList();
        }
        assertThat(files).hasSizeGreaterThan(100);
        try (SmtpSession session = SmtpSession.builder(smtp.host(), smtp.port()).open()) {
            for (Path file : files) {
                String content = Files.readString(file, ISO_8859_1);
                session.mail("");
                session.rcpt("ann@example.com");
                session.bdatLast(content.getBytes(ISO_8859_1));
                assertCaptured(file, content);

                String ended = content.endsWith("\r\n") ? content : content + "\r\n";
                session.mail("");
                session.rcpt("ann@example.com");
                DataStream data = session.preparedData();
                data.write(
                        ("\r\n" + ended).replace("\r\n.", "\r\n..").substring(2).getBytes(ISO_8859_1));
                data.finish();
                assertCaptured(file, ended);
            }
        }
    }

    private void assertCaptured(Path file, String content) {
        CapturedMail mail = smtp.awaitMail();
        assertThat(mail.email().structure()).as("%s", file).isNotEmpty();
        assertThat(mail.bytes()).as("%s", file).isEqualTo(content.getBytes(ISO_8859_1));
    }
}
