package dev.mailrig.interop;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A quick, seeded run of each target, so that none rots between the long ones. */
class FuzzTargetTest {
    @ParameterizedTest
    @EnumSource
    void survivesMutationsOfItsSeed(FuzzTarget target) {
        Random random = new Random(8);
        for (int run = 0; run < 1000; run++) {
            byte[] input = target.seed.getBytes(UTF_8);
            for (int changes = run % 6; changes > 0; changes--) {
                input[random.nextInt(input.length)] =
                        random.nextBoolean() ? input[random.nextInt(input.length)] : (byte) random.nextInt();
            }
            assertThatCode(() -> target.run(input))
                    .as("%s", new String(input, ISO_8859_1))
                    .doesNotThrowAnyException();
        }
    }
}
