package dev.mailrig.mime.internal;

import java.util.Optional;

/** Checks on users' text, and how text is shown in error messages. */
public final class Text {
    private static final int LONGEST_QUOTE = 120;
    private static final int LONGEST_HEADER_NAME = 900;

    private Text() {}

    /** Refuses what could end a header line or cannot be encoded. */
    public static String requireOneLine(String text) {
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == '\r' || c == '\n' || c == 0) {
                throw new IllegalArgumentException(
                        quote(text) + " contains " + (c == 0 ? "a NUL character" : "a line break"));
            }
        }
        return requireWholeCharacters(text);
    }

    public static String requireHeaderName(String name) {
        if (!Ascii.isVisible(name) || name.indexOf(':') >= 0 || name.length() > LONGEST_HEADER_NAME) {
            throw new IllegalArgumentException(quote(name) + " is no header name: use visible ASCII without a colon");
        }
        return name;
    }

    public static String requireWholeCharacters(String text) {
        int length = text.length();
        for (int at = 0; at < length; at++) {
            char c = text.charAt(at);
            if (c >= Character.MIN_SURROGATE && c <= Character.MAX_SURROGATE && !isPaired(text, at)) {
                throw new IllegalArgumentException(quote(text) + " has half a surrogate pair at index " + at);
            }
        }
        return text;
    }

    private static boolean isPaired(String text, int at) {
        return Character.isSupplementaryCodePoint(text.codePointAt(at))
                || Character.isSupplementaryCodePoint(text.codePointBefore(at + 1));
    }

    public static Optional<String> nonEmpty(String text) {
        return text.isEmpty() ? Optional.empty() : Optional.of(text);
    }

    /** Java keeps the mark when it reads a file that has one. */
    public static String withoutByteOrderMark(String text) {
        int at = 0;
        while (text.startsWith("\uFEFF", at)) {
            at++;
        }
        return text.substring(at);
    }

    /** The start of the text in quotes, with invisible characters spelled out. */
    public static String quote(String text) {
        return '"' + visible(abridge(text, LONGEST_QUOTE)) + '"';
    }

    public static String abridge(String text, int limit) {
        if (text.length() <= limit) {
            return text;
        }
        return text.substring(0, Character.isHighSurrogate(text.charAt(limit - 1)) ? limit - 1 : limit) + "...";
    }

    /** Spells out control characters, zero-width characters and unusual spaces as Java escapes. */
    public static String visible(String text) {
        StringBuilder out = new StringBuilder(text.length());
        int at = 0;
        while (at < text.length()) {
            int c = text.codePointAt(at);
            int named = "\r\n\t".indexOf(c);
            if (named >= 0) {
                out.append('\\').append("rnt".charAt(named));
            } else if (isInvisible(c)) {
                for (char unit : Character.toChars(c)) {
                    out.append("\\u").append(Ascii.upper(Integer.toHexString(0x10000 | unit)), 1, 5);
                }
            } else {
                out.appendCodePoint(c);
            }
            at += Character.charCount(c);
        }
        return out.toString();
    }

    private static boolean isInvisible(int c) {
        if (c >= ' ' && c < 127) {
            return false;
        }
        int type = Character.getType(c);
        return type == Character.CONTROL
                || type == Character.FORMAT
                || type == Character.SURROGATE
                || Character.isSpaceChar(c);
    }

    /** The text as a quoted string of RFC 5322 §3.2.4. */
    public static String quotedString(String text) {
        return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    }

    /** The index of the quote that closes the one at {@code open}, or -1. */
    public static int closingQuote(String text, int open) {
        int at = open + 1;
        while (at < text.length() && text.charAt(at) != '"') {
            at += text.charAt(at) == '\\' ? 2 : 1;
        }
        return at < text.length() ? at : -1;
    }

    /** The index of the bracket that closes the comment at {@code open}, or -1. */
    public static int closingParenthesis(String text, int open) {
        int depth = 0;
        for (int at = open; at < text.length(); at += text.charAt(at) == '\\' ? 2 : 1) {
            depth += text.charAt(at) == '(' ? 1 : text.charAt(at) == ')' ? -1 : 0;
            if (depth == 0) {
                return at;
            }
        }
        return -1;
    }

    /** The text with a space for each comment (RFC 5322 §3.2.2) that stands outside quotes and angle brackets. */
    public static String withoutComments(String text) {
        if (text.indexOf('(') < 0) {
            return text;
        }
        StringBuilder out = new StringBuilder();
        int at = 0;
        while (at < text.length()) {
            char c = text.charAt(at);
            int close = c == '('
                    ? closingParenthesis(text, at)
                    : c == '"' ? closingQuote(text, at) : c == '<' ? text.indexOf('>', at) : at;
            int end = close < 0 ? text.length() : close + 1;
            out.append(c == '(' ? " " : text.substring(at, end));
            at = end;
        }
        return out.toString();
    }

    /** Undoes the backslash escapes of a quoted string's or comment's content. */
    public static String unescape(String content) {
        StringBuilder out = new StringBuilder(content.length());
        int at = 0;
        while (at < content.length()) {
            if (content.charAt(at) == '\\' && at + 1 < content.length()) {
                at++;
            }
            out.append(content.charAt(at++));
        }
        return out.toString();
    }
}
