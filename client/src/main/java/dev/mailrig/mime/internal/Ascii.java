package dev.mailrig.mime.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** Character classes and case rules of the mail RFCs, which know ASCII alone. */
public final class Ascii {
    /** All that is visible, and no letter or digit. */
    public static final String PUNCTUATION = "!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~";

    private Ascii() {}

    public static boolean isAscii(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) > 127) {
                return false;
            }
        }
        return true;
    }

    public static boolean isAscii(byte[] data, int from, int to) {
        int bits = 0;
        for (int i = from; i < to; i++) {
            bits |= data[i];
        }
        return bits >= 0;
    }

    /** Whether the text has only visible ASCII, without spaces, and is not empty. */
    public static boolean isVisible(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) <= ' ' || text.charAt(i) >= 127) {
                return false;
            }
        }
        return !text.isEmpty();
    }

    public static boolean isSpaceOrTab(int c) {
        return c == ' ' || c == '\t';
    }

    public static boolean isWhiteSpace(int c) {
        return c == ' ' || c == '\t' || c == '\r' || c == '\n';
    }

    public static boolean isDigit(int c) {
        return c >= '0' && c <= '9';
    }

    public static boolean isLetterOrDigit(int c) {
        return isDigit(c) || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
    }

    /** RFC 5322 §3.2.3. */
    public static boolean isAtext(int c) {
        return isLetterOrDigit(c) || "!#$%&'*+-/=?^_`{|}~".indexOf(c) >= 0;
    }

    /** RFC 2045 §5.1. */
    public static boolean isToken(String text) {
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (!isLetterOrDigit(c) && "!#$%&'*+-.^_`{|}~".indexOf(c) < 0) {
                return false;
            }
        }
        return !text.isEmpty();
    }

    /** Whether the text has only decimal digits, and is not empty. */
    public static boolean isDigits(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (!isDigit(text.charAt(i))) {
                return false;
            }
        }
        return !text.isEmpty();
    }

    /** The number that up to 18 decimal digits spell, or -1 for any other text. */
    public static long number(String text) {
        return text.length() <= 18 && isDigits(text) ? Long.parseLong(text) : -1;
    }

    /** The value of a hexadecimal digit, or -1. */
    public static int hex(int c) {
        return isLetterOrDigit(c) ? Character.digit(c, 16) : -1;
    }

    public static char hexDigit(int lowFourBits) {
        return "0123456789ABCDEF".charAt(lowFourBits & 15);
    }

    public static String lower(String text) {
        return text.toLowerCase(Locale.ROOT);
    }

    public static String upper(String text) {
        return text.toUpperCase(Locale.ROOT);
    }

    public static boolean startsWithIgnoreCase(String text, String prefix) {
        return text.regionMatches(true, 0, prefix, 0, prefix.length());
    }

    /** The trimmed pieces between any of the separators, leaving out empty ones. */
    public static List<String> split(String text, String separators) {
        List<String> pieces = new ArrayList<>();
        int start = 0;
        for (int i = 0; i <= text.length(); i++) {
            if (i == text.length() || separators.indexOf(text.charAt(i)) >= 0) {
                String piece = text.substring(start, i).trim();
                if (!piece.isEmpty()) {
                    pieces.add(piece);
                }
                start = i + 1;
            }
        }
        return pieces;
    }

    public static String withoutSpacesAndTabs(String text) {
        return text.replace(" ", "").replace("\t", "");
    }

    /** Writes each byte as a mark and two hexadecimal digits, unless it is a letter, a digit or one of {@code plain}. */
    public static String escapeHex(byte[] bytes, char mark, String plain) {
        StringBuilder out = new StringBuilder();
        for (byte b : bytes) {
            if (isLetterOrDigit(b) || plain.indexOf(b) >= 0) {
                out.append((char) b);
            } else {
                out.append(mark).append(hexDigit(b >> 4)).append(hexDigit(b));
            }
        }
        return out.toString();
    }

    /** Whether two hexadecimal digits follow every mark. */
    public static boolean isHexEscaped(String text, char mark) {
        for (int at = text.indexOf(mark); at >= 0; at = text.indexOf(mark, at + 1)) {
            if (at + 2 >= text.length() || hex(text.charAt(at + 1)) < 0 || hex(text.charAt(at + 2)) < 0) {
                return false;
            }
        }
        return true;
    }

    /** Undoes escapes of a mark and two hexadecimal digits; a mark without them stands for itself. */
    public static byte[] unescapeHex(String text, char mark) {
        byte[] in = text.getBytes(UTF_8);
        int length = 0;
        int at = 0;
        while (at < in.length) {
            boolean escape = in[at] == mark && at + 2 < in.length && hex(in[at + 1]) >= 0 && hex(in[at + 2]) >= 0;
            in[length++] = escape ? (byte) (hex(in[at + 1]) << 4 | hex(in[at + 2])) : in[at];
            at += escape ? 3 : 1;
        }
        return Arrays.copyOf(in, length);
    }
}
