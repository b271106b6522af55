package dev.mailrig.smtp.internal;

import static java.util.Objects.requireNonNull;

import java.time.Duration;

/** Checks on settings, with messages that name the setting. */
public final class Checks {
    private Checks() {}

    public static Duration positive(String name, Duration value) {
        if (requireNonNull(value, name).isNegative() || value.isZero()) {
            throw new IllegalArgumentException(name + " must be positive, not " + value);
        }
        return value;
    }

    public static int atLeast(int least, String name, int value) {
        return (int) atLeast(least, name, (long) value);
    }

    public static long atLeast(int least, String name, long value) {
        if (value < least) {
            throw new IllegalArgumentException(name + " must be at least " + least + ", not " + value);
        }
        return value;
    }

    public static int port(int least, int port) {
        if (port < least || port > 65_535) {
            throw new IllegalArgumentException("A port is from " + least + " to 65535, not " + port);
        }
        return port;
    }

    /** A duration as people say it. */
    public static String show(Duration duration) {
        return duration.toNanosPart() == 0 ? duration.toSeconds() + " s" : Wire.nanos(duration) / 1_000_000 + " ms";
    }
}
