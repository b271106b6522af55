package dev.mailrig.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.EOFException;
import java.io.IOException;
import java.net.Socket;
import java.util.Base64;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;

/** A bare client that plays a literal dialogue. */
final class Peer implements AutoCloseable {
    static final String OPENING = """
            S: 220
            C: EHLO client.test
            S: 250
            """;
    static final String ADDRESSED = OPENING + """
            C: MAIL FROM:<shop@example.com>
            S: 250
            C: RCPT TO:<ann@example.com>
            S: 250
            """;
    static final String INVITED = ADDRESSED + "C: DATA\nS: 354\n";
    static final String CONTENT = "C: Subject: Hi\nC:\nC: Hello\nC: .\n";
    static final String DELIVERY = INVITED + CONTENT + "S: 250\n";

    Socket socket;
    String lastReply = "";
    private final FakeSmtpServer server;

    Peer(FakeSmtpServer server) throws IOException {
        this.server = server;
        socket = new Socket(server.host(), server.port());
        socket.setSoTimeout(20_000);
        socket.setTcpNoDelay(true);
    }

    static String talk(FakeSmtpServer server, String dialogue) throws IOException {
        try (Peer peer = new Peer(server)) {
            return peer.play(dialogue).lastReply;
        }
    }

    /** "C:" lines in a row go in one write. "S:" is how a reply starts. "TLS" shakes hands, and "CLOSED" expects the end. */
    Peer play(String dialogue) throws IOException {
        StringBuilder unsent = new StringBuilder();
        for (String line : dialogue.split("\n")) {
            if (line.startsWith("C:")) {
                unsent.append(line.substring(Math.min(3, line.length()))).append("\r\n");
                continue;
            }
            send(unsent.toString());
            unsent.setLength(0);
            if (line.equals("TLS")) {
                handshake(server.clientSslContext(), "localhost");
            } else if (line.equals("CLOSED")) {
                assertThat(socket.getInputStream().read()).as(server::describe).isEqualTo(-1);
            } else if (!line.isEmpty()) {
                assertThat(readReply()).as(server::describe).startsWith(line.substring(3));
            }
        }
        return send(unsent.toString());
    }

    Peer send(String text) throws IOException {
        if (!text.isEmpty()) {
            socket.getOutputStream().write(text.getBytes(UTF_8));
        }
        return this;
    }

    void handshake(SSLContext context, String host) throws IOException {
        SSLSocket tls = (SSLSocket) context.getSocketFactory().createSocket(socket, host, socket.getPort(), true);
        SSLParameters parameters = tls.getSSLParameters();
        parameters.setEndpointIdentificationAlgorithm("HTTPS");
        tls.setSSLParameters(parameters);
        tls.startHandshake();
        socket = tls;
    }

    String readReply() throws IOException {
        StringBuilder reply = new StringBuilder();
        for (int lineStart = 0; ; ) {
            int b = socket.getInputStream().read();
            if (b < 0) {
                throw new EOFException("after " + reply);
            }
            reply.append((char) b);
            if (b == '\n' && reply.charAt(lineStart + 3) != '-') {
                lastReply = reply.toString();
                return lastReply;
            }
            lineStart = b == '\n' ? reply.length() : lineStart;
        }
    }

    static String base64(String text) {
        return Base64.getEncoder().encodeToString(text.getBytes(UTF_8));
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
