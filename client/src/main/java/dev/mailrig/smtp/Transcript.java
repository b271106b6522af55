package dev.mailrig.smtp;

import static java.util.Objects.requireNonNull;

import dev.mailrig.mime.internal.Text;
import java.util.List;
import java.util.stream.Collectors;

/** What was said on a connection, with secrets masked and message content abridged. Immutable. */
public final class Transcript {
    /** Where a line came from. */
    public enum Source {
        /** The client sent it. */
        CLIENT,
        /** The server sent it. */
        SERVER,
        /** Nobody sent it: it tells of something else that happened. */
        NOTE
    }

    private final List<Line> lines;

    private Transcript(List<Line> lines) {
        this.lines = lines;
    }

    /** A transcript of these lines. */
    public static Transcript of(List<Line> lines) {
        return new Transcript(List.copyOf(lines));
    }

    /** The lines, oldest first. */
    public List<Line> lines() {
        return lines;
    }

    /** The last lines, at most this many. */
    public Transcript last(int count) {
        return of(lines.subList(Math.max(0, lines.size() - count), lines.size()));
    }

    /** The lines, each starting with "C: ", "S: " or "-- ". */
    @Override
    public String toString() {
        return lines.stream().map(Line::toString).collect(Collectors.joining("\n"));
    }

    /** One line of a transcript. Immutable. */
    public static final class Line {
        private final Source source;
        private final String text;

        private Line(Source source, String text) {
            this.source = source;
            this.text = text;
        }

        /** A line with this text, which has no line end. */
        public static Line of(Source source, String text) {
            return new Line(requireNonNull(source, "source"), requireNonNull(text, "text"));
        }

        /** Where it came from. */
        public Source source() {
            return source;
        }

        /** The text, without a line end. */
        public String text() {
            return text;
        }

        /** The source's mark and the text, with control characters spelled out. */
        @Override
        public String toString() {
            return (source == Source.CLIENT ? "C: " : source == Source.SERVER ? "S: " : "-- ") + Text.visible(text);
        }
    }
}
