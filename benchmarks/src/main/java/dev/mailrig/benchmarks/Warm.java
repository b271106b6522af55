package dev.mailrig.benchmarks;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Runs any job under JMH, which gives each a JVM of its own. */
@State(Scope.Benchmark)
public class Warm {
    @Param("build")
    public String work = "";

    @Param("mailrig")
    public String contender = "";

    private @Nullable Job job;

    @Setup(Level.Iteration)
    public void start() throws Exception {
        job = Job.of(work, contender);
    }

    @Benchmark
    public Object run() throws Exception {
        return requireNonNull(job).run();
    }

    @TearDown(Level.Iteration)
    public void finish() throws Exception {
        requireNonNull(job).finish();
    }
}
