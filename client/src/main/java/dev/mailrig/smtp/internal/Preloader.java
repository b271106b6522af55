package dev.mailrig.smtp.internal;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Loads classes on another core, once for each JVM, while the caller does other work. Loading is most of the time to a
 * first mail. Nothing depends on it: a class that it has not reached is loaded as usual.
 */
public abstract class Preloader implements Runnable {
    private volatile @Nullable Thread thread;

    public final Preloader begin() {
        Thread started = new Thread(this, "mailrig-preloader");
        started.setDaemon(true);
        started.start();
        thread = started;
        return this;
    }

    /** Lets whoever closes promise that no thread is left. */
    public final void await() {
        Threads.join(requireNonNull(thread), Duration.ofSeconds(5));
    }

    /** Has the JVM verify and link the classes. It does not initialise them, so it cannot deadlock with a thread that does. */
    @SuppressWarnings("ReturnValueIgnored")
    protected static void link(Class<?>... classes) {
        for (Class<?> type : classes) {
            type.getDeclaredConstructors();
        }
    }
}
