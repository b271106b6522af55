package dev.mailrig.mime.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CharacterChecksTest {
    /** H stands for a high surrogate and L for a low one. */
    private static String spelled(String pattern) {
        return pattern.replace('H', Character.MIN_HIGH_SURROGATE).replace('L', Character.MAX_LOW_SURROGATE);
    }

    @ParameterizedTest
    @CsvSource({"H, 0", "L, 0", "aH, 1", "aL, 1", "Ha, 0", "LH, 0", "HHL, 0", "HLL, 2", "HLH, 2", "HaL, 0"})
    void namesTheFirstHalfOfACharacter(String pattern, int index) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Text.requireWholeCharacters(spelled(pattern)))
                .withMessageEndingWith("has half a surrogate pair at index " + index);
    }

    @Test
    void takesWholePairsAnywhere() {
        String text = spelled("HLaHLHL");
        assertThat(Text.requireWholeCharacters(text)).isEqualTo(text);
    }

    @Test
    void aTokenIsVisibleAsciiWithoutTheSpecialsOfRfc2045() {
        assertThat(IntStream.range(0, 256).filter(c -> Ascii.isToken("a" + (char) c)))
                .isEqualTo(IntStream.rangeClosed('!', '~')
                        .filter(c -> "()<>@,;:\\\"/[]?=".indexOf(c) < 0)
                        .boxed()
                        .toList());
        assertThat(Ascii.isToken("")).isFalse();
    }
}
