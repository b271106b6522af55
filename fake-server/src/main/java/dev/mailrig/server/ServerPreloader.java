package dev.mailrig.server;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.mailrig.mime.Email;
import dev.mailrig.mime.internal.Addresses;
import dev.mailrig.mime.internal.Ascii;
import dev.mailrig.mime.internal.Domains;
import dev.mailrig.mime.internal.LineStats;
import dev.mailrig.mime.internal.Text;
import dev.mailrig.server.internal.ContentBuffer;
import dev.mailrig.server.internal.StoredMessage;
import dev.mailrig.smtp.Envelope;
import dev.mailrig.smtp.Stage;
import dev.mailrig.smtp.Transcript;
import dev.mailrig.smtp.internal.Preloader;
import dev.mailrig.smtp.internal.TranscriptLog;
import dev.mailrig.smtp.internal.Wire;

/** Readies the protocol and the parser while the first server binds its socket. */
final class ServerPreloader extends Preloader {
    @Override
    public void run() {
        link(
                Connection.class,
                Wire.class,
                Performer.class,
                CapturedSession.class,
                TranscriptLog.class,
                Dialogue.class,
                Transactions.class,
                Stage.class,
                Fault.class,
                Fault.Action.class,
                Transcript.Source.class,
                Transcript.Line.class,
                Text.class,
                Ascii.class,
                Domains.class,
                PathArgument.class,
                Addresses.class,
                IncomingMail.class,
                ContentBuffer.class,
                ContentCheck.class,
                LineStats.class,
                StoredMessage.class,
                CapturedMail.class,
                CapturedMail.Origin.class,
                CapturedMail.Outcome.class,
                Envelope.class,
                Waiting.class);
        Email.parse("Subject: a\r\nContent-Type: text/plain; charset=UTF-8\r\n\r\n".getBytes(US_ASCII))
                .subject();
    }
}
