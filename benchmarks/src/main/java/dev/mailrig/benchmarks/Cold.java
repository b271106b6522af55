package dev.mailrig.benchmarks;

/** Runs a job once in a new JVM, and prints the nanoseconds from the start of main. The JVM's own start is the same for all. */
public final class Cold {
    private Cold() {}

    public static void main(String[] arguments) throws Exception {
        long start = System.nanoTime();
        Job job = Job.of(arguments[0], arguments[1]);
        job.run();
        job.finish();
        System.out.println(System.nanoTime() - start);
        System.exit(0);
    }
}
