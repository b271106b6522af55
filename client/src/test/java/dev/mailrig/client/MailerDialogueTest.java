package dev.mailrig.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.mailrig.mime.Email;
import dev.mailrig.mime.Samples;
import dev.mailrig.smtp.Envelope;
import dev.mailrig.smtp.Reply;
import dev.mailrig.smtp.Stage;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MailerDialogueTest {
    private static final Email EMAIL = Samples.parse("Subject: Hi\n\nHello\n");
    private static final SendRequest TO_ONE =
            SendRequest.of(EMAIL).withEnvelope(Envelope.of("a@example.com", List.of("b@example.com")));
    private static final SendRequest TO_TWO =
            TO_ONE.withEnvelope(Envelope.of("a@example.com", List.of("b@example.com", "c@example.com")));
    private static final String PIPELINED = Playback.offering("PIPELINING")
            + "C: MAIL FROM:<a@example.com>\nC: RCPT TO:<b@example.com>\nC: RCPT TO:<c@example.com>\n";
    private static final String CONTENT = "C: Subject: Hi\nC:\nC: Hello\nC: .\n";

    private static SendResult send(String dialogue, UnaryOperator<Mailer.Builder> settings, SendRequest request)
            throws Exception {
        try (Playback server = new Playback(dialogue);
                Mailer mailer = settings.apply(server.mailer()).build()) {
            return mailer.send(request);
        }
    }

    private static SmtpException failure(String dialogue, UnaryOperator<Mailer.Builder> settings, SendRequest request) {
        SmtpException e = catchThrowableOfType(SmtpException.class, () -> send(dialogue, settings, request));
        assertThat(e).hasNoSuppressedExceptions();
        return e;
    }

    @Test
    void pipelinesAndDeliversToThoseAccepted() throws Exception {
        SendResult result = send(
                PIPELINED + "C: DATA\nS: 250 ok\nS: 552 Too many recipients\nS: 250 ok\nS: 354 go\n" + CONTENT
                        + "S: 250 queued\n" + Playback.QUIT,
                it -> it,
                TO_TWO);
        assertThat(result.accepted()).containsExactly("c@example.com");
        assertThat(result.rejected().get("b@example.com").isTemporary()).isTrue();
        assertThat(result.finalReply().text()).isEqualTo("queued");
    }

    @Test
    void blamesTheFirstRefusalAndStartsClean() {
        SmtpException e = failure(
                PIPELINED
                        + "C: DATA\nS: 250 ok\nS: 550 5.1.1 gone\nS: 450 busy\nS: 554 no recipients\nC: RSET\nS: 250 ok\n"
                        + Playback.QUIT,
                it -> it,
                TO_TWO);
        assertThat(List.of(
                        e.stage(), e.command().orElseThrow(), e.enhancedCode().orElseThrow(), e.isPermanent()))
                .isEqualTo(List.of(Stage.RCPT, "RCPT TO:<b@example.com>", "5.1.1", false));
        assertThat(e.recipientReplies().values()).map(Reply::code).containsExactly(550, 450);
    }

    @Test
    void hangsUpOnAnInvitationAfterEveryoneWasRefused() {
        assertThat(failure(PIPELINED + "C: DATA\nS: 250 ok\nS: 550 no\nS: 550 no\nS: 354 go\nEND", it -> it, TO_TWO)
                        .isPermanent())
                .isTrue();
    }

    @Test
    void sendsToAllOrNobodyOnRequest() {
        assertThat(failure(
                        PIPELINED + "S: 250 ok\nS: 250 ok\nS: 550 no\nC: RSET\nS: 250 ok\n" + Playback.QUIT,
                        Mailer.Builder::allOrNothing,
                        TO_TWO))
                .hasMessageContaining("sent to nobody");
    }

    @ParameterizedTest
    @CsvSource({"'', CONNECTION", "S: nonsense, PROTOCOL", "END, TIMEOUT"})
    void neverResendsWithoutAVerdict(String ending, SmtpException.Kind kind) {
        SmtpException e = failure(
                Playback.PLAIN + Playback.ENVELOPE + Playback.DATA + ending,
                it -> it.retries(3, Duration.ofMillis(1))
                        .finalReplyTimeout(Duration.ofMillis(ending.equals("END") ? 50 : 10_000)),
                TO_ONE);
        assertThat(List.<Object>of(e.kind(), e.stage(), e.mayHaveBeenDelivered(), e.isPermanent()))
                .isEqualTo(List.<Object>of(kind, Stage.END_OF_DATA, true, false));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "C: QUIT\nS: 500 no"})
    void succeedsWhateverFollowsTheVerdict(String ending) throws Exception {
        assertThat(send(
                                Playback.PLAIN + Playback.ENVELOPE + Playback.DATA + "S: 250 ok\n" + ending,
                                it -> it.maxMessagesPerConnection(1),
                                TO_ONE)
                        .accepted())
                .hasSize(1);
    }

    @Test
    void usesTheExtensionsOnOffer() throws Exception {
        SendRequest request = SendRequest.of(Samples.parse("Subject: é\n"))
                .withEnvelope(Envelope.of("", List.of("b+c@example.com")))
                .withDsn(Dsn.on(Dsn.Event.FAILURE, Dsn.Event.DELAY)
                        .returningHeaders()
                        .withEnvelopeId("a=1"));
        assertThat(send(
                                Playback.offering("SIZE 13", "8BITMIME", "SMTPUTF8", "DSN", "CHUNKING") + """
                C: MAIL FROM:<> SIZE=13 BODY=8BITMIME SMTPUTF8 RET=HDRS ENVID=a+3D1
                S: 250 ok
                C: RCPT TO:<b+c@example.com> NOTIFY=FAILURE,DELAY ORCPT=rfc822;b+2Bc@example.com
                S: 250 ok
                C: BDAT 13 LAST
                C: Subject: é
                S: 250 ok
                """
                                        + Playback.QUIT,
                                Mailer.Builder::chunking,
                                request)
                        .accepted())
                .hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({
        "SIZE 10, b@example.com, Hello, SIZE limit",
        "8BITMIME, zoë@example.com, Hello, SMTPUTF8",
        "SMTPUTF8, b@example.com, é, 8BITMIME"
    })
    void refusesWhatTheServerCannotTakeBeforeSendingIt(String offered, String to, String body, String complaint) {
        SmtpException e = failure(
                Playback.offering(offered) + Playback.QUIT,
                it -> it,
                SendRequest.of(Samples.parse("A: b\n\n" + body)).withEnvelope(Envelope.of("", List.of(to))));
        assertThat(e).hasMessageContaining(complaint);
        assertThat(e.kind()).isEqualTo(SmtpException.Kind.UNSUPPORTED);
    }

    @Test
    void takesAVerdictForEachLmtpRecipient() throws Exception {
        String sent = PIPELINED.replace("EHLO", "LHLO") + "C: DATA\nS: 250 ok\nS: 250 ok\nS: 250 ok\nS: 354 go\n"
                + CONTENT + "S: 250 ok\n";
        assertThat(send(sent + "S: 452 full\n" + Playback.QUIT, Mailer.Builder::lmtp, TO_TWO)
                        .rejected())
                .containsOnlyKeys("c@example.com");
        assertThat(send(sent, Mailer.Builder::lmtp, TO_TWO).unconfirmed()).containsExactly("c@example.com");
    }

    @Test
    void takesBccFromAParsedMessageIntoTheEnvelope() throws Exception {
        assertThat(send(
                                Playback.PLAIN + Playback.ENVELOPE
                                        + "C: DATA\nS: 354 go\nC: From: a@example.com\nC: Message-ID: <1@a>\nC:\nC: .\nS: 250 ok\n"
                                        + Playback.QUIT,
                                it -> it,
                                SendRequest.of(
                                        Email.parse("From: a@example.com\nBcc: b@example.com\nMessage-ID: <1@a>\n\n"
                                                .getBytes(UTF_8))))
                        .messageId())
                .contains("<1@a>");
    }

    @Test
    void printsTheConversationInColour() throws Exception {
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        try (Playback server = new Playback(Playback.PLAIN + Playback.QUIT);
                Mailer mailer = server.mailer()
                        .listener(SmtpListener.printingInColor(new PrintStream(printed, true, UTF_8)))
                        .build()) {
            mailer.checkConnection();
        }
        assertThat(printed.toString(UTF_8)).contains("\033[36mC: EHLO [127.0.0.1]\033[0m", "\033[32mS: 221 bye");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "http://u:s3cret@host",
                "smtp://u:s3cret@host/path",
                "smtp://u:s3@cret@host",
                "smtp://u:s3cret@host?tls=maybe"
            })
    void refusesABadUriWithoutQuotingIt(URI uri) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Mailer.builder(uri))
                .withMessageNotContaining("s3");
    }
}
