package dev.mailrig.mime;

import java.util.ArrayList;
import java.util.List;

/** Gathers what is wrong with a draft, so that all of it can be reported together. */
final class Problems {
    private final List<String> found = new ArrayList<>();

    void add(String field, String problem) {
        found.add(field + ": " + problem);
    }

    void add(String field, IllegalArgumentException e) {
        if (e instanceof InvalidEmailException several) {
            for (String problem : several.problems()) {
                add(field, problem);
            }
        } else {
            add(field, String.valueOf(e.getMessage()));
        }
    }

    void throwIfAny() {
        if (!found.isEmpty()) {
            throw new InvalidEmailException(found);
        }
    }
}
