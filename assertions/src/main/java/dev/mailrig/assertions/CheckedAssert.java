package dev.mailrig.assertions;

import java.util.function.Consumer;
import org.assertj.core.api.AbstractAssert;
import org.jspecify.annotations.Nullable;

/** Runs checks, and turns a {@link Mismatch} into a failure that IDEs can show as a diff. */
abstract class CheckedAssert<S extends CheckedAssert<S, A>, A> extends AbstractAssert<S, A> {
    /** How far a chain of assertions got, which tells the nearest miss among several subjects. */
    int passed;

    @Nullable
    Mismatch miss;

    CheckedAssert(@Nullable A actual, Class<?> selfType) {
        super(actual, selfType);
    }

    /** What a failure says of its subject. */
    abstract String summary();

    final S check(Consumer<A> check) {
        isNotNull();
        try {
            check.accept(actual);
        } catch (Mismatch mismatch) {
            miss = mismatch;

            failWithActualExpectedAndMessage(
                    mismatch.actual, mismatch.expected, "%s", mismatch.with(summary(), descriptionText()));
        }
        passed++;
        return myself;
    }
}
