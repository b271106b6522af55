package dev.mailrig.mime.internal.build;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.mailrig.mime.internal.Base64Content;
import dev.mailrig.mime.internal.BodyEncoding;
import dev.mailrig.mime.internal.BulkOutputStream;
import dev.mailrig.mime.internal.Charsets;
import dev.mailrig.mime.internal.Content;
import dev.mailrig.mime.internal.FileContent;
import dev.mailrig.mime.internal.LineStats;
import dev.mailrig.mime.internal.Lines;
import dev.mailrig.mime.internal.Text;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The content of a leaf in its transfer encoding. */
record EncodedLeaf(Content encoded, BodyEncoding encoding) {
    /** RFC 2046 §5.2.2 and §5.2.3, RFC 3464 §2.1, RFC 5965 §7.1. */
    private static final List<String> ALWAYS_SEVEN_BIT =
            List.of("message/partial", "message/external-body", "message/delivery-status", "message/feedback-report");

    /**
     * Encodes a draft's content, and adds the charset to its parameters where there is one.
     *
     * @param last whether nothing follows the content, so that it must supply the message's final line end
     */
    static EncodedLeaf of(PartDraft draft, String type, Map<String, String> parameters, boolean last) {
        boolean isText = type.startsWith("text/");
        boolean isFile = draft.fileName != null && !(draft.text != null && draft.encoding != null && isText);
        boolean composite =
                type.startsWith("multipart/") || (type.startsWith("message/") && !type.startsWith("message/global"));
        Charset charset = charset(draft, parameters);
        Charset textCharset = charset == null ? UTF_8 : charset;
        Content raw = raw(draft, textCharset, !isFile);
        if (charset != null && !composite) {
            parameters.put("charset", charset.name());
        } else if (isText
                && !parameters.containsKey("charset")
                && (draft.text != null || Utf8Check.isValidBeyondAscii(raw))) {
            parameters.put("charset", "UTF-8");
        }
        if (composite) {
            Content lines = withCrlf(raw);
            LineStats stats = LineStats.of(lines);
            BodyEncoding fitting = stats.eightBitBytes() > 0 ? BodyEncoding.EIGHT_BIT : BodyEncoding.SEVEN_BIT;
            if (draft.encoding != null && !draft.encoding.isIdentity() && draft.encodedText == null) {
                throw new IllegalArgumentException(type + " cannot be " + draft.encoding.token + " (RFC 2046 §5.2.1)");
            }
            boolean eightBit =
                    draft.encoding == BodyEncoding.EIGHT_BIT || (fitting == BodyEncoding.EIGHT_BIT && !draft.parsed);
            if (eightBit && ALWAYS_SEVEN_BIT.contains(type)) {
                throw new IllegalArgumentException(type + " must be ASCII, sent as 7bit");
            }
            return identity(
                    lines,
                    stats,
                    draft.encoding == null || !draft.encoding.isIdentity() ? fitting : draft.encoding,
                    last);
        }
        boolean lineBased = (isText || draft.text != null) && Charsets.extendsAscii(textCharset);
        if (draft.encoding == null && draft.text != null && !isFile && lineBased) {
            return choose(raw, textCharset, last);
        }
        if (draft.encoding == null || draft.encoding == BodyEncoding.BASE64) {
            return base64(raw);
        }
        if (draft.encoding.isIdentity()) {
            Content lines = lineBased && draft.text == null ? withCrlf(raw) : raw;
            return identity(lines, LineStats.of(lines), draft.encoding, last);
        }
        return quotedPrintable(raw, lineBased ? textCharset : null);
    }

    private static @Nullable Charset charset(PartDraft draft, Map<String, String> parameters) {
        String label = parameters.get("charset");
        if (draft.charset != null || label == null || draft.text == null) {
            return draft.charset;
        }
        try {
            return Charset.forName(label);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("the charset " + Text.quote(label) + " is unknown", e);
        }
    }

    private static Content raw(PartDraft draft, Charset charset, boolean crlf) {
        if (draft.text != null) {
            return Content.of(Charsets.encode(crlf ? Lines.toCrlf(draft.text) : draft.text, charset));
        }
        if (draft.encodedText != null) {
            return Content.of(decode(draft.encodedText, draft.encoding));
        }
        if (draft.path == null) {
            return requireNonNull(draft.bytes);
        }
        try {
            return FileContent.of(draft.path);
        } catch (IOException e) {
            throw new IllegalArgumentException("the file " + draft.path + " " + FileContent.describe(e), e);
        }
    }

    private static byte[] decode(String text, @Nullable BodyEncoding encoding) {
        Content.Slice encoded = Content.of(Lines.toCrlf(text));
        if (encoding == null || encoding.isIdentity()) {
            return encoded.toBytes();
        }
        if (!encoding.isWellFormed(encoded)) {
            throw new IllegalArgumentException("the content is not valid " + encoding.token);
        }
        return encoding.decode(encoded);
    }

    private static Content withCrlf(Content raw) {
        return LineStats.of(raw).bareLineEnds() == 0 ? raw : Content.of(Lines.toCrlf(raw.slice()));
    }

    private static EncodedLeaf choose(Content text, Charset charset, boolean last) {
        LineStats stats = LineStats.of(text);
        if (stats.eightBitBytes() == 0 && !stats.hasNul() && stats.longestLine() <= Lines.MAX_LENGTH) {
            return identity(text, stats, BodyEncoding.SEVEN_BIT, last);
        }
        // Escapes triple a byte and base64 adds a third, so they break even at one byte in six.
        boolean mostlyAscii = stats.eightBitBytes() * 6 <= text.size() || (text.size() < 60 && charset.equals(UTF_8));
        return mostlyAscii ? quotedPrintable(text, charset) : base64(text);
    }

    private static EncodedLeaf base64(Content raw) {
        return new EncodedLeaf(Base64Content.of(raw), BodyEncoding.BASE64);
    }

    private static EncodedLeaf quotedPrintable(Content raw, @Nullable Charset ofLines) {
        return new EncodedLeaf(
                Content.of(QuotedPrintable.encode(raw.toBytes(), ofLines)), BodyEncoding.QUOTED_PRINTABLE);
    }

    private static EncodedLeaf identity(Content raw, LineStats stats, BodyEncoding encoding, boolean last) {
        String misfit = null;
        if (stats.hasNul()) {
            misfit = "a NUL byte";
        } else if (stats.bareLineEnds() > 0) {
            misfit = "a bare CR or LF";
        } else if (stats.longestLine() > Lines.MAX_LENGTH) {
            misfit = "a line of " + stats.longestLine() + " bytes, where 998 is the most";
        } else if (encoding == BodyEncoding.SEVEN_BIT && stats.eightBitBytes() > 0) {
            misfit = "bytes outside ASCII";
        }
        if (misfit != null) {
            throw new IllegalArgumentException("the content does not fit " + encoding.token + ": it has " + misfit);
        }
        return new EncodedLeaf(last && !stats.endsLine() ? Content.join(List.of(raw, Content.CRLF)) : raw, encoding);
    }

    /** Checks the shape of UTF-8 sequences in a stream, which tells it from every other charset in use. */
    private static final class Utf8Check extends BulkOutputStream {
        private int owed;
        private boolean seen;
        private boolean broken;

        static boolean isValidBeyondAscii(Content raw) {
            Utf8Check check = new Utf8Check();
            raw.feed(check);
            return check.seen && !check.broken && check.owed == 0;
        }

        @Override
        public void write(byte[] data, int offset, int length) {
            for (int i = offset; i < offset + length && !broken; i++) {
                int b = data[i] & 0xFF;
                boolean continuation = (b & 0xC0) == 0x80;
                broken = continuation != (owed > 0) || b == 0xC0 || b == 0xC1 || b > 0xF4;
                seen |= b > 127;
                owed = continuation ? owed - 1 : b >= 0xF0 ? 3 : b >= 0xE0 ? 2 : b >= 0xC0 ? 1 : 0;
            }
        }
    }
}
