/** Measures mailrig beside its peers. docs/performance.md has the method and the results. */
@NullMarked
package dev.mailrig.benchmarks;

import org.jspecify.annotations.NullMarked;
