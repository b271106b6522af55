package dev.mailrig.junit;

import dev.mailrig.mime.internal.Ascii;
import dev.mailrig.server.Fault;
import dev.mailrig.smtp.Stage;
import java.util.Optional;

/** The way in which the server fails in one run of a {@link SmtpFaultTest}. Immutable. */
public final class FaultScenario {
    /** How a server can fail. Later releases may add more. */
    public enum Kind {
        /** A 4xx reply. */
        TEMPORARY_REFUSAL,
        /** A 5xx reply. */
        PERMANENT_REFUSAL,
        /** A close in good order, without a reply. */
        DISCONNECT,
        /** A TCP reset. */
        TCP_RESET,
        /** No reply at all. */
        HANG,
        /** At END_OF_DATA: the server keeps the mail, and disconnects before its 250. */
        LOST_REPLY
    }

    private final Stage stage;
    private final Kind kind;

    private FaultScenario(Stage stage, Kind kind) {
        this.stage = stage;
        this.kind = kind;
    }

    /** Nothing if that cannot happen there. */
    static Optional<FaultScenario> of(Stage stage, Kind kind) {
        boolean possible = kind == Kind.LOST_REPLY
                ? stage == Stage.END_OF_DATA
                : kind != Kind.PERMANENT_REFUSAL || stage != Stage.CONTENT;
        return possible ? Optional.of(new FaultScenario(stage, kind)) : Optional.empty();
    }

    /** Where the server fails. */
    public Stage stage() {
        return stage;
    }

    /** How it fails. */
    public Kind kind() {
        return kind;
    }

    /** Whether the server refuses the mail for good, so that trying again cannot help. */
    public boolean isPermanent() {
        return kind == Kind.PERMANENT_REFUSAL && stage != Stage.QUIT;
    }

    /** Whether the server keeps the mail of the attempt that meets the fault, so that trying again delivers it twice. */
    public boolean serverKeepsMail() {
        return kind == Kind.LOST_REPLY || stage == Stage.QUIT;
    }

    /**
     * Whether the client may have sent the whole mail and heard no verdict. It then cannot know what {@link
     * #serverKeepsMail()} says, and must choose between a possible duplicate and a possible loss.
     */
    public boolean leavesClientInDoubt() {
        return (stage == Stage.CONTENT || stage == Stage.END_OF_DATA)
                && kind != Kind.TEMPORARY_REFUSAL
                && kind != Kind.PERMANENT_REFUSAL;
    }

    Fault fault() {
        return switch (kind) {
            case TEMPORARY_REFUSAL ->
                Fault.reply(
                        switch (stage) {
                            case CONNECT, EHLO, CONTENT, QUIT -> 421;
                            case STARTTLS, AUTH -> 454;
                            default -> 451;
                        },
                        "4.3.0 Try again later");
            case PERMANENT_REFUSAL ->
                stage == Stage.AUTH
                        ? Fault.reply(535, "5.7.8 Login refused")
                        : Fault.reply(
                                stage == Stage.EHLO || stage == Stage.MAIL || stage == Stage.RCPT ? 550 : 554,
                                "5.7.1 Refused");
            case DISCONNECT -> Fault.disconnect();
            case TCP_RESET -> Fault.tcpReset();
            case HANG -> Fault.hang();
            case LOST_REPLY -> Fault.acceptThenDisconnect();
        };
    }

    /** The run's name, such as "temporary refusal at RCPT". */
    @Override
    public String toString() {
        return kind == Kind.LOST_REPLY
                ? "mail kept, but its 250 lost"
                : (kind == Kind.TCP_RESET
                                ? "TCP reset"
                                : Ascii.lower(kind.name()).replace('_', ' ')) + " at " + stage;
    }
}
