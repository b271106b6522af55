package dev.mailrig.dkim;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.mailrig.mime.Header;
import dev.mailrig.mime.internal.Ascii;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The bytes that a signature is made over (RFC 6376 §3.7). */
final class SignedHeaders {
    private SignedHeaders() {}

    /** The named fields, each taken from the bottom up, and then the signature's own field without its value. */
    static byte[] of(List<Header> headers, List<String> names, Canonicalization form, String unsignedField) {
        Map<String, Deque<Header>> unused = new HashMap<>();
        for (Header header : headers) {
            unused.computeIfAbsent(Ascii.lower(header.name()), name -> new ArrayDeque<>())
                    .push(header);
        }
        StringBuilder out = new StringBuilder();
        for (String name : names) {
            Deque<Header> fields = unused.get(Ascii.lower(name));
            if (fields != null && !fields.isEmpty()) {
                out.append(form.header(text(fields.pop()))).append("\r\n");
            }
        }
        return out.append(form.header(unsignedField)).toString().getBytes(ISO_8859_1);
    }

    static String text(Header header) {
        return new String(header.toBytes(), ISO_8859_1);
    }
}
