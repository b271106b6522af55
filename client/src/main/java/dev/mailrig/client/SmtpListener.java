package dev.mailrig.client;

import dev.mailrig.smtp.Transcript;
import java.io.PrintStream;

/**
 * Hears what a client's connections do, on the threads that use them. What it throws is logged and changes no send.
 * Connections are told apart by a number.
 */
public interface SmtpListener {
    /** What can happen to a connection. Later releases may add more. */
    enum Event {
        /** The socket is open. */
        CONNECTED,
        /** A TLS handshake has succeeded. */
        SECURED,
        /** A login has succeeded. */
        AUTHENTICATED,
        /** The socket is closed. */
        CLOSED
    }

    /** Called when something has happened to a connection. */
    default void onEvent(long connection, Event event) {}

    /** Called for each line of the conversation, with secrets masked and content left out. */
    default void onLine(long connection, Transcript.Line line) {}

    /** A listener that prints the conversation. */
    static SmtpListener printing(PrintStream out) {
        return new SmtpListener() {
            @Override
            public void onLine(long connection, Transcript.Line line) {
                out.println("[" + connection + "] " + line);
            }
        };
    }

    /** A listener that prints the conversation in ANSI colours: commands cyan, refusals red, other replies green. */
    static SmtpListener printingInColor(PrintStream out) {
        return new SmtpListener() {
            @Override
            public void onLine(long connection, Transcript.Line line) {
                int color = switch (line.source()) {
                    case CLIENT -> 36;
                    case SERVER -> line.text().startsWith("4") || line.text().startsWith("5") ? 31 : 32;
                    case NOTE -> 90;
                };
                out.println("[" + connection + "] \033[" + color + 'm' + line + "\033[0m");
            }
        };
    }
}
