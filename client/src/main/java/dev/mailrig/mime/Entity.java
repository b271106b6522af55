package dev.mailrig.mime;

import dev.mailrig.mime.internal.Content;
import dev.mailrig.mime.internal.ParameterizedValue;
import dev.mailrig.mime.internal.TransferDecoder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A message or part as bytes, and the structure that those bytes have (RFC 2045 §2.4). */
final class Entity {
    /** What a multipart or an attached message holds. */
    record Inside(
            List<Part> children,
            Content preamble,
            Content epilogue,
            @Nullable Email message,
            List<Defect> defects) {
        static final Inside NOTHING = of(List.of(), null);

        static Inside of(List<Part> children, @Nullable Email message) {
            return new Inside(children, Content.EMPTY, Content.EMPTY, message, List.of());
        }
    }

    final Content head;
    final Content body;
    /** The type as it is read, which is a default if the header is missing or malformed. */
    final ParameterizedValue type;

    final Inside inside;
    private volatile @Nullable HeaderBlock headers;
    private volatile @Nullable ParameterizedValue disposition;

    Entity(Content head, Content body, ParameterizedValue type, Inside inside) {
        this.head = head;
        this.body = body;
        this.type = type;
        this.inside = inside;
    }

    Entity(HeaderBlock headers, Content body, ParameterizedValue type, Inside inside) {
        this(headers.bytes, body, type, inside);
        this.headers = headers;
    }

    Entity withHead(Content newHead) {
        return new Entity(newHead, body, type, inside);
    }

    Content wire() {
        return Content.join(List.of(head, body));
    }

    HeaderBlock headers() {
        HeaderBlock block = headers;
        if (block == null) {
            block = HeaderBlock.read(head.slice(), Integer.MAX_VALUE);
            headers = block;
        }
        return block;
    }

    ParameterizedValue disposition() {
        ParameterizedValue value = disposition;
        if (value == null) {
            value = headers().parameterized("Content-Disposition");
            disposition = value;
        }
        return value;
    }

    boolean isMultipart() {
        return type.value().startsWith("multipart/");
    }

    static boolean isMessage(String mediaType) {
        return mediaType.equals("message/rfc822") || mediaType.equals("message/global");
    }

    TransferEncoding encoding() {
        return encoding(headers());
    }

    static TransferEncoding encoding(HeaderBlock headers) {
        Header field = headers.first("Content-Transfer-Encoding");
        TransferEncoding encoding = field == null ? null : TransferEncoding.read(field.rawValue());
        return encoding == null ? TransferEncoding.SEVEN_BIT : encoding;
    }

    byte[] decoded() {
        TransferEncoding encoding = encoding();
        if (isMultipart() || encoding.isIdentity()) {
            return body.toBytes();
        }
        return encoding == TransferEncoding.BASE64
                ? TransferDecoder.base64(body.slice())
                : TransferDecoder.quotedPrintable(body.slice());
    }
}
