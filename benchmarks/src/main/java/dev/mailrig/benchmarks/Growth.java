package dev.mailrig.benchmarks;

import dev.mailrig.mime.Email;
import dev.mailrig.mime.Part;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntFunction;

/** Measures the memory that captured mail holds, and how time and memory grow with the input. It prints tables. */
public final class Growth {
    private Growth() {}

    public static void main(String[] arguments) throws Exception {
        System.out.println("| Bytes held for each mail | mailrig | GreenMail | Wiser |\n| --- | --- | --- | --- |");
        for (int[] load : new int[][] {{20, 1_000_000, 10}, {2000, 2000, 1}}) {
            System.out.print("| " + (BareClient.content(load[1]).length - 3) + " bytes to " + load[2]
                    + ", on a connection of its own |");
            for (String contender : List.of("mailrig", "GreenMail", "Wiser")) {
                System.out.print(" " + held(contender, load[0], load[1], load[2]) + " |");
            }
            System.out.println();
        }
        System.out.println("\n| Ten times the | Time | Memory |\n| --- | --- | --- |");
        grow("mails (500 to 5,000)", 500, n -> capture(n, BareClient.content(2000), 1));
        grow("recipients (1,000 to 10,000)", 1000, n -> capture(1, BareClient.content(2000), n));
        grow("bytes (5 to 50 MB)", 5_000_000, n -> capture(1, BareClient.content(n), 1));
        grow(
                "parts (999 to 9,990), built and parsed",
                999,
                n -> () -> Email.parse(Email.builder()
                        .from("a@example.com")
                        .body(Part.multipart("mixed", Collections.nCopies(n, Part.text("Hello"))))
                        .build()
                        .toBytes()));
        System.exit(0);
    }

    private static long used() {
        System.gc();
        System.gc();
        return ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(pool -> pool.getType() == MemoryType.HEAP)
                .mapToLong(pool -> pool.getCollectionUsage().getUsed())
                .sum();
    }

    /** The first mail is left out, since it loads classes. */
    private static long held(String contender, int mails, int size, int recipients) throws Exception {
        byte[] content = BareClient.content(size);
        try (Inbox inbox = Inbox.start(contender)) {
            long before = 0;
            for (int i = 0; i <= mails; i++) {
                try (BareClient client = new BareClient(inbox.port()).greet()) {
                    client.send(content, recipients);
                }
                Job.check(i > 0 || inbox.hasSubject("Invoice"), "the subject");
                before = i == 0 ? used() : before;
            }
            Job.check(inbox.count() > mails, "the count");
            // Lets the server forget the connections that have just ended.
            LockSupport.parkNanos(200_000_000);
            return (used() - before) / mails;
        }
    }

    private static Job capture(int mails, byte[] content, int recipients) {
        return () -> {
            try (Inbox inbox = Inbox.start("mailrig");
                    BareClient client = new BareClient(inbox.port()).greet()) {
                for (int i = 0; i < mails; i++) {
                    client.send(content, recipients);
                }
                Job.check(inbox.count() == mails, "the count");
                return inbox;
            }
        };
    }

    private static void grow(String what, int small, IntFunction<Job> jobs) throws Exception {
        List<Job> sizes = List.of(jobs.apply(small), jobs.apply(small * 10));
        List<Double> times = new ArrayList<>();
        List<Double> memories = new ArrayList<>();
        for (int round = 0; round < 11; round++) {
            double[] first = cost(sizes.get(0));
            double[] second = cost(sizes.get(1));
            times.add(second[0] / first[0]);
            memories.add(second[1] / first[1]);
        }
        System.out.printf(Locale.ROOT, "| %s | %.1fx | %.1fx |%n", what, Main.median(times), Main.median(memories));
    }

    private static double[] cost(Job job) throws Exception {
        long before = used();
        long start = System.nanoTime();
        Object result = job.run();
        try {
            return new double[] {(double) (System.nanoTime() - start), (double) (used() - before)};
        } finally {
            java.lang.ref.Reference.reachabilityFence(result);
        }
    }
}
