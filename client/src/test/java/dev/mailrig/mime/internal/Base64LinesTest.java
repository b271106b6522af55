package dev.mailrig.mime.internal;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The JDK's MIME codec judges the quick ones. */
class Base64LinesTest {
    private final Random random = new Random(2045);

    private byte[] bytes(int length) {
        byte[] bytes = new byte[length];
        random.nextBytes(bytes);
        return bytes;
    }

    @ParameterizedTest
    @CsvSource({"1, false", "1, true", "3550, false", "3550, true", "14500, false", "14500, true"})
    void agreesAtEveryLengthHoweverTheContentIsCut(int shortest, boolean byTable) {
        for (int length = shortest; length < shortest + 200; length++) {
            byte[] bytes = bytes(length);
            int cut = random.nextInt(length);
            Content pieces = Content.join(List.of(Content.of(bytes, 0, cut), Content.of(bytes, cut, length)));
            String text = Base64.getMimeEncoder().encodeToString(bytes);
            assertThat(new Base64Content(pieces, byTable).toBytes())
                    .asString(US_ASCII)
                    .isEqualTo(text + "\r\n");
            assertThat(TransferDecoder.wellFormedBase64(Content.of(text + "\r\n".repeat(length % 100))))
                    .isEqualTo(bytes);
        }
    }

    @Test
    void noticesAnyForeignByteAnywhereInALine() {
        byte[] text = Base64.getMimeEncoder().encode(bytes(6000));
        for (int at = Base64Lines.STRIDE; at < 2 * Base64Lines.STRIDE; at++) {
            for (byte foreign : new byte[] {0, '-', '=', '@', '[', 127, -128, (byte) ('A' | 0x80), -1}) {
                byte[] damaged = Arrays.copyOf(text, text.length);
                damaged[at] = foreign;
                assertThat(TransferDecoder.wellFormedBase64(Content.of(damaged)))
                        .isNull();
            }
        }
    }
}
