package dev.mailrig.mime;

import java.util.List;

/** Says why a message, part or mailbox cannot be made, giving every problem at once. */
public final class InvalidEmailException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    private final String[] problems;

    InvalidEmailException(List<String> problems) {
        super(
                problems.size() == 1
                        ? problems.get(0)
                        : problems.size() + " problems:\n  " + String.join("\n  ", problems));
        this.problems = problems.toArray(new String[0]);
    }

    /** The problems, each starting with the field that has it. */
    public List<String> problems() {
        return List.of(problems);
    }
}
