package dev.mailrig.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.mailrig.client.Mailer;
import dev.mailrig.client.SmtpException;
import dev.mailrig.server.auth.AuthMechanism;
import dev.mailrig.server.auth.Credentials;
import dev.mailrig.server.tls.TestCertificate;
import dev.mailrig.smtp.Stage;
import dev.mailrig.smtp.TlsMode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SecurityTest extends WithServer {
    private static final String SECURED = Peer.OPENING + "C: STARTTLS\nS: 220\nTLS\nC: EHLO client.test\nS: 250\n";

    private static FakeSmtpServer.Builder withAlice() {
        return FakeSmtpServer.builder().user("alice", "sécret").token("alice", "t0ken");
    }

    @Test
    void takesAndRecordsAnyLoginByDefault() throws IOException {
        talk(Peer.OPENING + "C: AUTH PLAIN " + Peer.base64("boss\0bob\0pw") + "\nS: 235\nC: AUTH PLAIN\nS: 503");
        Credentials login = smtp.sessions().get(0).login().orElseThrow();
        assertThat(List.of(
                        login.mechanism(),
                        login.user(),
                        login.secret().orElseThrow(),
                        login.authorizationId().orElseThrow()))
                .containsExactly("PLAIN", "bob", "pw", "boss");
    }

    @Test
    void demandsALoginOnceThereIsAUser() throws IOException {
        restart(withAlice());
        talk(Peer.OPENING
                + """
                C: MAIL FROM:<>
                S: 530
                C: AUTH LOGIN
                S: 334 VXNlcm5hbWU6
                C: *
                S: 501
                C: AUTH PLAIN !!!
                S: 501
                C: AUTH PLAIN =
                S: 501
                C: AUTH CRAM-MD5 YQ==
                S: 501
                C: AUTH PLAIN %s
                S: 535
                C: AUTH PLAIN %s
                S: 535
                C: AUTH LOGIN YWxpY2U=
                S: 334 UGFzc3dvcmQ6
                C: %s
                S: 235
                C: MAIL FROM:<>
                S: 250
                """.formatted(
                        Peer.base64("\0alice\0wrong"), Peer.base64("root\0alice\0sécret"), Peer.base64("sécret")));
        assertThat(smtp.sessions().get(0).failedLogins()).hasSize(2);
        assertThat(smtp.describe()).doesNotContain(Peer.base64("sécret"), Peer.base64("\0alice\0wrong"), "sécret");
    }

    @Test
    void explainsABadTokenInAChallenge() throws IOException {
        restart(withAlice());
        talk(Peer.OPENING
                + """
                C: AUTH XOAUTH2 %s
                S: 334 eyJzdGF0dXMiOiI0MDEi
                C:
                S: 535
                C: AUTH OAUTHBEARER %s
                S: 334 eyJzdGF0dXMiOiJpbnZhbGlk
                C: AQ==
                S: 535
                C: AUTH OAUTHBEARER %s
                S: 235
                """.formatted(
                                Peer.base64("user=alice\1auth=Bearer sécret\1\1"),
                                Peer.base64("n,a=alice,\1auth=Bearer old\1\1"),
                                Peer.base64("n,a=alice,\1host=localhost\1auth=Bearer t0ken\1\1")));
        assertThat(smtp.violations()).isEmpty();
    }

    @Test
    void takesAMechanismAndACheckOfTheUsersOwn() throws IOException {
        AuthMechanism pin = new AuthMechanism() {
            @Override
            public String name() {
                return "X-PIN";
            }

            @Override
            public Optional<Credentials> exchange(Client client) {
                return Optional.of(
                        Credentials.ofPassword(name(), "door", new String(client.ask("PIN?".getBytes(UTF_8)), UTF_8)));
            }
        };
        restart(FakeSmtpServer.builder().authMechanisms(pin).loginCheck(login -> login.proves("1234")));
        assertThat(talk(Peer.OPENING)).endsWith("250 AUTH X-PIN\r\n");
        talk(Peer.OPENING + "C: AUTH X-PIN MA==\nS: 535\nC: AUTH x-pin\nS: 334 UElOPw==\nC: MTIzNA==\nS: 235");
    }

    @Test
    void demandsTlsWhenItIsRequired() throws IOException {
        restart(FakeSmtpServer.builder().tls(TlsMode.REQUIRED));
        assertThat(talk(Peer.OPENING)).contains("STARTTLS").doesNotContain("AUTH");
        talk(Peer.OPENING + "C: MAIL FROM:<>\nS: 530\nC: AUTH LOGIN\nS: 530");
        assertThat(talk(SECURED)).contains("AUTH").doesNotContain("STARTTLS");
        talk(SECURED + "C: STARTTLS\nS: 503\n" + Peer.DELIVERY.substring(Peer.OPENING.length()));
        assertThat(smtp.awaitMail().tlsSession().orElseThrow().getProtocol()).isEqualTo("TLSv1.3");
    }

    @Test
    void forgetsAllPlainTextAtStartTls() throws IOException {
        restart(withAlice().tls(TlsMode.OPPORTUNISTIC));
        talk(Peer.OPENING + """
                C: AUTH PLAIN %s
                S: 235
                C: STARTTLS
                C: EHLO injected.test
                S: 220
                TLS
                C: MAIL FROM:<>
                S: 503
                C: EHLO client.test
                S: 250
                C: MAIL FROM:<>
                S: 530
                """.formatted(Peer.base64("\0alice\0sécret")));
        assertThat(violations())
                .containsExactly(
                        Violation.Kind.CLEARTEXT_PASSWORD, Violation.Kind.PIPELINING, Violation.Kind.OUT_OF_ORDER);
    }

    @Test
    void canOfferAuthOnlyAfterTls() throws IOException {
        restart(FakeSmtpServer.builder().tls(TlsMode.OPPORTUNISTIC).authOnlyAfterTls());
        talk(Peer.OPENING + "C: AUTH LOGIN\nS: 538");
        assertThat(talk(SECURED + "C: AUTH LOGIN\nS: 334")).startsWith("334");
    }

    @ParameterizedTest
    @ValueSource(strings = {"localhost", "127.0.0.1", "::1", "mail.example.test", "a.wild.test"})
    void hasACertificateForEachName(String name) throws IOException {
        restart(FakeSmtpServer.builder()
                .tls(TlsMode.IMPLICIT)
                .certificate(TestCertificate.valid("mail.example.test", "*.wild.test")));
        try (Peer peer = new Peer(smtp)) {
            peer.handshake(smtp.clientSslContext(), name);
            assertThat(peer.readReply()).startsWith("220");
        }
    }

    static Stream<Arguments> badCertificates() {
        return Stream.of(
                arguments(TestCertificate.expired(), "has expired"),
                arguments(TestCertificate.notYetValid(), "not valid yet"),
                arguments(TestCertificate.wrongHost(), "host name"),
                arguments(TestCertificate.unknownCa(), "not trusted"));
    }

    @ParameterizedTest
    @MethodSource("badCertificates")
    void hasCertificatesThatAStrictClientRefuses(TestCertificate certificate, String reason) {
        restart(FakeSmtpServer.builder().tls(TlsMode.OPPORTUNISTIC).certificate(certificate));
        try (Mailer strict = smtp.mailer().build();
                Mailer lax = smtp.mailer().insecureTrustAnyCertificate().build()) {
            SmtpException e = catchThrowableOfType(SmtpException.class, () -> strict.send(email().build()));
            assertThat(e).hasMessageContaining(reason);
            assertThat(List.<Object>of(e.kind(), e.stage(), e.isPermanent()))
                    .containsExactly(SmtpException.Kind.TLS, Stage.STARTTLS, true);
            assertThat(smtp.mails()).isEmpty();
            lax.send(email().build());
        }
    }

    @Test
    void presentsASuppliedCertificateThatClientsCanPin() throws Exception {
        TestCertificate made = TestCertificate.unknownCa();
        restart(FakeSmtpServer.builder()
                .tls(TlsMode.REQUIRED)
                .tlsProtocols("TLSv1.2")
                .certificate(TestCertificate.fromPem(made.chainPem(), made.privateKeyPem())));
        try (Mailer mailer = smtp.mailer().build()) {
            mailer.send(email().build());
        }
        assertThat(smtp.awaitMail().tlsSession().orElseThrow().getProtocol()).isEqualTo("TLSv1.2");
        assertThat(smtp.clientTrustPem()).isEqualTo(made.chainPem());
        assertThat(smtp.clientTrustStore().getCertificateAlias(made.chain().get(0)))
                .isNotNull();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> TestCertificate.fromPem(
                        made.chainPem(), TestCertificate.valid().privateKeyPem()))
                .withMessageContaining("does not belong");
    }

    @Test
    void demandsAClientCertificate() throws IOException {
        restart(FakeSmtpServer.builder().tls(TlsMode.REQUIRED).requireClientCertificate());
        TestCertificate client = TestCertificate.client("billing");
        try (Mailer anonymous = smtp.mailer().build();
                Mailer known = smtp.mailer()
                        .clientCertificate(client.chainPem(), client.privateKeyPem())
                        .build()) {
            assertThatThrownBy(() -> anonymous.send(email().build())).isInstanceOf(SmtpException.class);
            known.send(email().build());
        }
        assertThat(smtp.mails()).hasSize(1);
        assertThat(smtp.awaitMail()
                        .tlsSession()
                        .orElseThrow()
                        .getPeerPrincipal()
                        .getName())
                .isEqualTo("CN=billing");
    }

    @ParameterizedTest
    @EnumSource(names = {"OPPORTUNISTIC", "IMPLICIT"})
    void breaksTheHandshake(TlsMode mode) {
        restart(FakeSmtpServer.builder().tls(mode));
        smtp.on(mode == TlsMode.IMPLICIT ? Stage.CONNECT : Stage.STARTTLS)
                .times(1)
                .then(Fault.brokenHandshake());
        try (Mailer mailer = smtp.mailer().build()) {
            assertThatThrownBy(mailer::checkConnection).hasMessageContaining("handshake_failure");
            mailer.send(email().build());
        }
    }

    @Test
    void refusesSettingsThatWouldDoNothing() {
        assertThatIllegalStateException()
                .isThrownBy(FakeSmtpServer.builder().certificate(TestCertificate.expired())::start)
                .withMessageContaining("need TLS");
        assertThatIllegalStateException()
                .isThrownBy(withAlice().without(Capability.AUTH)::start)
                .withMessageContaining("without AUTH");
        assertThatIllegalStateException()
                .isThrownBy(FakeSmtpServer.builder().tls(TlsMode.IMPLICIT).tlsProtocols("TLS1.2")::start)
                .withMessageContaining("TLSv1.2");
    }

    @Test
    void findsTheOwnerOfABareToken() throws IOException {
        restart(withAlice());
        talk(Peer.OPENING + "C: AUTH OAUTHBEARER " + Peer.base64("n,,\1auth=Bearer t0ken\1\1") + "\nS: 235");
        assertThat(smtp.sessions().get(0).login().orElseThrow().user()).isEqualTo("alice");
    }

    @Test
    void bringsWhatALoginCheckThrowsToTheTest() {
        restart(FakeSmtpServer.builder().loginCheck(login -> {
            throw new UncheckedIOException(new IOException("no user file"));
        }));
        assertThatThrownBy(() -> talk(Peer.OPENING + "C: AUTH PLAIN AGEAYg==\nS: 235"))
                .isInstanceOf(IOException.class);
        assertThatThrownBy(smtp::close).hasMessageContaining("no user file");
    }

    @ParameterizedTest
    @ValueSource(strings = {"TLSv1.2", "TLSv1.3"})
    void tellsAnIdleClientWhyOverTls(String protocol) throws IOException {
        restart(FakeSmtpServer.builder()
                .tls(TlsMode.IMPLICIT)
                .tlsProtocols(protocol)
                .idleTimeout(Duration.ofSeconds(2)));
        assertThat(talk("TLS\nS: 220\nS: 421")).contains("Idle");
    }
}
