package dev.mailrig.smtp.internal;

import dev.mailrig.mime.internal.Ascii;
import dev.mailrig.mime.internal.Text;
import dev.mailrig.smtp.Transcript;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** A transcript in the making. A long one keeps its start and its end. Thread-safe. */
public final class TranscriptLog {
    /** What stands for a secret. */
    public static final String MASK = "********";

    private static final int HEAD = 50;
    private static final int LONGEST_LINE = 1000;

    private final int tailSize;
    /** Each line as its source's number, its length in two base-128 digits, and its text: a third the size of a list of them. */
    private final StringBuilder head = new StringBuilder(512);

    private int headLines;
    private final Deque<Transcript.Line> tail = new ArrayDeque<>(0);
    private long omitted;

    public TranscriptLog(int tailSize) {
        this.tailSize = tailSize;
    }

    @SuppressWarnings("EnumOrdinal") // The number never leaves this object.
    public synchronized Transcript.Line add(Transcript.Source source, String text) {
        Transcript.Line line = Transcript.Line.of(source, Text.abridge(text, LONGEST_LINE));
        if (headLines < HEAD) {
            headLines++;
            int length = line.text().length();
            head.append((char) source.ordinal())
                    .append((char) (length / 128))
                    .append((char) (length % 128))
                    .append(line.text());
        } else {
            tail.add(line);
        }
        if (tail.size() > tailSize) {
            tail.removeFirst();
            omitted++;
        }
        return line;
    }

    /** Frees the room for more lines. */
    public synchronized void trim() {
        head.trimToSize();
    }

    @SuppressWarnings("EnumOrdinal")
    public synchronized Transcript snapshot() {
        List<Transcript.Line> lines = new ArrayList<>();
        for (int at = 0; at < head.length(); ) {
            int end = at + 3 + head.charAt(at + 1) * 128 + head.charAt(at + 2);
            lines.add(Transcript.Line.of(Transcript.Source.values()[head.charAt(at)], head.substring(at + 3, end)));
            at = end;
        }
        if (omitted > 0) {
            lines.add(Transcript.Line.of(Transcript.Source.NOTE, omitted + " lines left out"));
        }
        lines.addAll(tail);
        return Transcript.of(lines);
    }

    /** The command, with all that follows the mechanism masked if it is AUTH. */
    public static String masked(String command) {
        if (!Ascii.startsWithIgnoreCase(command.stripLeading(), "AUTH")) {
            return command;
        }
        List<String> words = Ascii.split(command, " \t");
        return words.size() > 2 ? words.get(0) + ' ' + words.get(1) + ' ' + MASK : command;
    }
}
