package dev.mailrig.smtp;

/** When a connection is encrypted. */
public enum TlsMode {
    /** Never. */
    NONE,
    /** A server offers STARTTLS. A client uses it if it is offered, and gives up if it then fails. */
    OPPORTUNISTIC,
    /** Nothing is sent or accepted until STARTTLS has succeeded. */
    REQUIRED,
    /** From the first byte, as on port 465. */
    IMPLICIT
}
