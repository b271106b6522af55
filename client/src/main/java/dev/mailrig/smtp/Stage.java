package dev.mailrig.smtp;

/** A point in an SMTP conversation. */
public enum Stage {
    /** The connection and the server's greeting, and the handshake if TLS is implicit. */
    CONNECT,
    /** EHLO, HELO or LHLO. */
    EHLO,
    /** STARTTLS and its handshake. */
    STARTTLS,
    /** AUTH, with all its challenges and responses. */
    AUTH,
    /** MAIL FROM. */
    MAIL,
    /** RCPT TO. */
    RCPT,
    /** The DATA command, or the first BDAT. */
    DATA,
    /** The message on its way. */
    CONTENT,
    /** The final dot or BDAT LAST, and the reply that says whether the mail was taken. */
    END_OF_DATA,
    /** RSET. */
    RSET,
    /** NOOP. */
    NOOP,
    /** VRFY. */
    VRFY,
    /** QUIT. */
    QUIT
}
