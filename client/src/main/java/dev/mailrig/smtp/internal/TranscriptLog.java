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
    private final List<Transcript.Line> head = new ArrayList<>();
    private final Deque<Transcript.Line> tail = new ArrayDeque<>(0);
    private long omitted;

    public TranscriptLog(int tailSize) {
        this.tailSize = tailSize;
    }

    public synchronized Transcript.Line add(Transcript.Source source, String text) {
        Transcript.Line line = Transcript.Line.of(source, Text.abridge(text, LONGEST_LINE));
        (head.size() < HEAD ? head : tail).add(line);
        if (tail.size() > tailSize) {
            tail.removeFirst();
            omitted++;
        }
        return line;
    }

    public synchronized Transcript snapshot() {
        List<Transcript.Line> lines = new ArrayList<>(head);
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
