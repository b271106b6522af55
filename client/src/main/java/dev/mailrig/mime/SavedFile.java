package dev.mailrig.mime;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.mailrig.mime.internal.Content;
import dev.mailrig.mime.internal.LineStats;
import dev.mailrig.mime.internal.Lines;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What editors and mail programs put around a message when they save it.
 *
 * @param prefix a byte-order mark or mbox line before the message
 * @param message the message itself
 * @param original the bytes as they came, if they had to be recoded to be read
 */
record SavedFile(
        Content prefix, Content.Slice message, @Nullable Content original, List<Defect> defects) {
    static final SavedFile NONE = new SavedFile(Content.EMPTY, Content.EMPTY.slice(), null, List.of());

    static SavedFile open(Content.Slice in) {
        List<Defect> defects = new ArrayList<>();
        Content.Slice text = recode(in, defects);
        boolean recoded = !defects.isEmpty();
        byte[] data = text.data;
        int at = text.from;
        if (text.size() >= 3 && data[at] == (byte) 0xEF && data[at + 1] == (byte) 0xBB && data[at + 2] == (byte) 0xBF) {
            defects.add(new Defect(Defect.Kind.FILE_FORMAT, "skipped a byte-order mark"));
            at += 3;
        }
        if (Lines.startsWith(data, at, text.to, "From ") && HeaderBlock.colon(data, at, text.to) < 0) {
            defects.add(new Defect(Defect.Kind.FILE_FORMAT, "skipped an mbox \"From \" line"));
            at = Lines.next(data, at, text.to);
        }
        return new SavedFile(
                Content.of(data, text.from, at), Content.of(data, at, text.to).slice(), recoded ? in : null, defects);
    }

    private static Content.Slice recode(Content.Slice in, List<Defect> defects) {
        Content.Slice text = in;
        int mark = in.size() < 2 ? 0 : (in.data[in.from] & 0xFF) << 8 | (in.data[in.from + 1] & 0xFF);
        if (mark == 0xFFFE || mark == 0xFEFF) {
            defects.add(new Defect(Defect.Kind.FILE_FORMAT, "the file is in UTF-16"));
            text = Content.of(new String(in.data, in.from, in.to - in.from, StandardCharsets.UTF_16).getBytes(UTF_8))
                    .slice();
        }
        boolean hasLf = text.size() > 0 && text.data[Lines.next(text.data, text.from, text.to) - 1] == '\n';
        if (!hasLf && LineStats.of(text).bareLineEnds() > 0) {
            defects.add(new Defect(Defect.Kind.BARE_LINE_END, "lines end in CR alone"));
            text = Content.of(Lines.toCrlf(text)).slice();
        }
        return text;
    }

    /** The file once its message has been edited, when the original bytes no longer hold. */
    SavedFile edited() {
        return new SavedFile(prefix, message, null, defects);
    }
}
