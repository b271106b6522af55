package dev.mailrig.assertions;

import dev.mailrig.mime.internal.Ascii;
import dev.mailrig.mime.internal.Text;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Looks for a subject that passes a user's assertions, and tells of the nearest miss if none does. */
final class Search {
    private Search() {}

    static <T extends CheckedAssert<T, ?>> void any(String wanted, List<T> candidates, Consumer<? super T> assertions) {
        Mismatch.require(!candidates.isEmpty(), wanted, "there is none");
        int nearest = 0;
        String reason = "";
        double best = -1;
        for (int i = 0; i < candidates.size(); i++) {
            T candidate = candidates.get(i);
            try {
                assertions.accept(candidate);
                return;
            } catch (AssertionError failure) {
                Mismatch miss = candidate.miss;
                double score = candidate.passed + (miss == null ? 0 : likeness(miss.expected, miss.actual));
                if (score > best) {
                    best = score;
                    nearest = i;
                    reason = String.valueOf(failure.getMessage()).strip();
                }
            }
        }
        String intro = candidates.size() == 1
                ? "the only one failed:"
                : "none of " + candidates.size() + " did. The nearest miss, number " + (nearest + 1) + ", failed:";
        Mismatch miss = candidates.get(nearest).miss;
        throw new Mismatch(
                "Expected " + wanted + " to pass the assertions, but " + intro
                        + Mismatch.block(reason).replace("\n  \n", "\n\n"),
                miss != null ? miss.expected : wanted,
                miss != null ? miss.actual : reason);
    }

    /** The share of letter pairs that two texts have in common, from 0 to just under 1. */
    static double likeness(String one, String other) {
        Set<String> first = pairs(one);
        Set<String> second = pairs(other);
        return 2.0 * first.stream().filter(second::contains).count() / (first.size() + second.size() + 1);
    }

    private static Set<String> pairs(String text) {
        return IntStream.range(1, Math.min(text.length(), 2000))
                .mapToObj(i -> Ascii.lower(text.substring(i - 1, i + 1)))
                .collect(Collectors.toSet());
    }

    /** A failure for a name that is not among the others, which points to the likest of them. */
    static Mismatch missing(String claim, String wanted, List<String> others) {
        if (others.isEmpty()) {
            return Mismatch.of(claim, Text.quote(wanted), "there is none", "");
        }
        String likest = Collections.max(others, Comparator.comparingDouble(other -> likeness(wanted, other)));
        return Mismatch.of(
                claim,
                Text.quote(wanted),
                "found only",
                Mismatch.lines(others.stream()
                        .distinct()
                        .sorted(Comparator.comparingDouble(other -> -likeness(wanted, other)))
                        .map(other ->
                                Text.quote(other) + (other.equals(likest) && others.size() > 1 ? " (the nearest)" : ""))
                        .toList()));
    }
}
