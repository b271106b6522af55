package dev.mailrig.mime.internal;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Turns whole lines of 76 base64 characters and CRLF into bytes and back, in place and eight characters at a time.
 * The JDK's codec takes twice as long where it has no vector instructions, and needs the lines joined to use them.
 * The steps are written out because a loop over them takes half as long again.
 */
final class Base64Lines {
    static final int BYTES = 57;
    static final int CHARACTERS = 76;
    static final int STRIDE = CHARACTERS + 2;

    private static final VarHandle BINARY = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);
    private static final VarHandle TEXT = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    /** The two characters for each twelve bits, the first in the low byte. */
    private static final char[] PAIRS = new char[1 << 12];

    /** The twelve bits for each two characters, or -1 if they are not base64. */
    private static final short[] BITS = new short[1 << 16];

    static {
        Arrays.fill(BITS, (short) -1);
        String alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
        for (int i = 0; i < PAIRS.length; i++) {
            PAIRS[i] = (char) (alphabet.charAt(i >> 6) | alphabet.charAt(i & 63) << 8);
            BITS[PAIRS[i]] = (short) i;
        }
    }

    private Base64Lines() {}

    static void encode(byte[] bytes, int from, byte[] text, int to) {
        TEXT.set(text, to, encodeSix((long) BINARY.get(bytes, from)));
        TEXT.set(text, to + 8, encodeSix((long) BINARY.get(bytes, from + 6)));
        TEXT.set(text, to + 16, encodeSix((long) BINARY.get(bytes, from + 12)));
        TEXT.set(text, to + 24, encodeSix((long) BINARY.get(bytes, from + 18)));
        TEXT.set(text, to + 32, encodeSix((long) BINARY.get(bytes, from + 24)));
        TEXT.set(text, to + 40, encodeSix((long) BINARY.get(bytes, from + 30)));
        TEXT.set(text, to + 48, encodeSix((long) BINARY.get(bytes, from + 36)));
        TEXT.set(text, to + 56, encodeSix((long) BINARY.get(bytes, from + 42)));
        TEXT.set(text, to + 64, encodeSix((long) BINARY.get(bytes, from + 48)));
        TEXT.set(text, to + CHARACTERS - 8, encodeSix((long) BINARY.get(bytes, from + BYTES - 8) << 16));
        text[to + CHARACTERS] = '\r';
        text[to + CHARACTERS + 1] = '\n';
    }

    /** The eight characters for the top six bytes. */
    private static long encodeSix(long bytes) {
        return PAIRS[(int) (bytes >>> 52)]
                | (long) PAIRS[(int) (bytes >>> 40) & 0xFFF] << 16
                | (long) PAIRS[(int) (bytes >>> 28) & 0xFFF] << 32
                | (long) PAIRS[(int) (bytes >>> 16) & 0xFFF] << 48;
    }

    /** Decodes the characters of one line, and says whether all were of the alphabet. It spoils two more bytes. */
    static boolean decode(byte[] text, int from, byte[] bytes, int to) {
        long flaws = decodeEight(text, from, bytes, to)
                | decodeEight(text, from + 8, bytes, to + 6)
                | decodeEight(text, from + 16, bytes, to + 12)
                | decodeEight(text, from + 24, bytes, to + 18)
                | decodeEight(text, from + 32, bytes, to + 24)
                | decodeEight(text, from + 40, bytes, to + 30)
                | decodeEight(text, from + 48, bytes, to + 36)
                | decodeEight(text, from + 56, bytes, to + 42)
                | decodeEight(text, from + 64, bytes, to + 48)
                | decodeEight(text, from + CHARACTERS - 8, bytes, to + BYTES - 6);
        return flaws >= 0;
    }

    /** The result is negative if a character is foreign, as its pair then sets all the higher bits. */
    private static long decodeEight(byte[] text, int from, byte[] bytes, int to) {
        long word = (long) TEXT.get(text, from);
        long bits = (long) BITS[(int) word & 0xFFFF] << 36
                | (long) BITS[(int) (word >>> 16) & 0xFFFF] << 24
                | (long) BITS[(int) (word >>> 32) & 0xFFFF] << 12
                | BITS[(int) (word >>> 48) & 0xFFFF];
        BINARY.set(bytes, to, bits << 16);
        return bits;
    }
}
