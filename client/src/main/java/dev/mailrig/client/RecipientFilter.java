package dev.mailrig.client;

/** Decides for each recipient, before anything is sent, whether they get the mail. It must be thread-safe. */
@FunctionalInterface
public interface RecipientFilter {
    /** What becomes of a recipient. */
    enum Decision {
        /** They stay in the envelope. */
        KEEP,
        /** They are left out of the envelope, and listed in {@link SendResult#dropped()}. */
        DROP,
        /** The mail goes to nobody, and the send throws. */
        ABORT
    }

    /**
     * Decides for one recipient. What it throws reaches the sender, and nothing is sent.
     *
     * @param tag that of {@link SendRequest#withTag}, or ""
     */
    Decision decide(String address, String tag);
}
