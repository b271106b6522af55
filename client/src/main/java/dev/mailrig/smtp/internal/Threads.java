package dev.mailrig.smtp.internal;

import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** Waits for threads that have been told to end. */
public final class Threads {
    private Threads() {}

    /** Waits even if interrupted, and keeps the interrupt. Says whether the thread ended, or is the caller itself. */
    public static boolean join(Thread thread, Duration timeout) {
        if (thread.equals(Thread.currentThread())) {
            return true;
        }
        boolean interrupted = false;
        long deadline = System.nanoTime() + Wire.nanos(timeout);
        while (thread.isAlive() && deadline - System.nanoTime() > 0) {
            try {
                TimeUnit.NANOSECONDS.timedJoin(thread, deadline - System.nanoTime());
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
        return !thread.isAlive();
    }
}
