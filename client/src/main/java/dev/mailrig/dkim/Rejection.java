package dev.mailrig.dkim;

/** Ends the check of one signature. */
final class Rejection extends Exception {
    private static final long serialVersionUID = 1L;

    final DkimResult.Status status;

    Rejection(DkimResult.Status status, String reason) {
        super(reason, null, false, false);
        this.status = status;
    }
}
