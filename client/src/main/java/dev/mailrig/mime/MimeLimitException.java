package dev.mailrig.mime;

/** Thrown when a message is beyond one of the {@link ParseLimits}. Nothing else makes parsing fail. */
public final class MimeLimitException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    MimeLimitException(String excess, String method) {
        super("The message has " + excess + ". To read it anyway, parse it with ParseLimits.defaults()." + method
                + "(...)");
    }
}
