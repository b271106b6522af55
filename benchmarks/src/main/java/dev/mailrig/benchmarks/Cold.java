package dev.mailrig.benchmarks;

/** Runs a job once, in a JVM that is timed from outside. */
public final class Cold {
    private Cold() {}

    public static void main(String[] arguments) throws Exception {
        Job job = Job.of(arguments[0], arguments[1]);
        job.run();
        job.finish();
        System.exit(0);
    }
}
