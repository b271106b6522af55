package dev.mailrig.client;

import dev.mailrig.smtp.internal.Preloader;

/**
 * Readies the network and the protocol while the caller builds its first message. It then helps with the builder's
 * classes, the last needed first, so that the two threads do not wait for the same one.
 */
final class ClientPreloader extends Preloader {
    private static final String CLASSES = """
            client ConnectionPool$Lease SmtpSession Connector SessionNegotiator Conversation
            smtp.internal TranscriptLog Wire
            client ReplyReader SecretMask DeadlineWatchdog
            smtp Transcript$Line Reply
            client MailTransaction DataStream FinalReplies SendResult
            smtp.internal ContentEncoder
            client RetryingSend SmtpListener$Event SendRequest
            smtp TlsMode Envelope
            mime.internal AddressListParser HeaderBlock HeaderField LimitExceeded
            mime.internal RawMessage MimeNode MimeNode$Nested BodyEncoding LineStats Content$Sequence Charsets
            mime.internal.build EncodedLeaf
            mime.internal MediaTypes ParameterizedValue MessageIds EncodedWords Lines
            """;

    @Override
    public void run() {
        readySockets();
        link(CLASSES);
    }
}
