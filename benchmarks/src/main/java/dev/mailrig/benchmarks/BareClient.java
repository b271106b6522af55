package dev.mailrig.benchmarks;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import javax.net.ssl.SSLContext;

/** The least that an SMTP client can be: one command at a time, each in one write. */
final class BareClient implements Closeable {
    private final byte[] buffer = new byte[4096];
    private Socket socket;

    BareClient(int port) throws IOException {
        socket = new Socket(java.net.Proxy.NO_PROXY);
        socket.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
        socket.setTcpNoDelay(true);
    }

    /** A message of about this size, with its final dot. */
    static byte[] content(int size) {
        String line = "The quick brown fox jumps over the lazy dog, and then it does so once again.\r\n";
        return ("From: shop@example.com\r\nTo: ann@example.com\r\nSubject: Invoice\r\nMIME-Version: 1.0\r\nContent-Type: text/plain; charset=UTF-8\r\n\r\n"
                        + line.repeat(size / line.length()) + ".\r\n")
                .getBytes(US_ASCII);
    }

    BareClient greet() throws IOException {
        expect('2');
        say("EHLO client.test", '2');
        return this;
    }

    void handshake(SSLContext context) throws IOException {
        socket = context.getSocketFactory().createSocket(socket, "localhost", socket.getPort(), true);
    }

    void send(byte[] content, int recipients) throws IOException {
        say("MAIL FROM:<shop@example.com>", '2');
        for (int i = 0; i < recipients; i++) {
            say("RCPT TO:<user" + i + "@example.com>", '2');
        }
        say("DATA", '3');
        sendContent(content);
    }

    void sendContent(byte[] content) throws IOException {
        socket.getOutputStream().write(content);
        expect('2');
    }

    void say(String command, char digit) throws IOException {
        socket.getOutputStream().write((command + "\r\n").getBytes(US_ASCII));
        expect(digit);
    }

    private void expect(char digit) throws IOException {
        String reply = "";
        while (!reply.endsWith("\n") || reply.charAt(reply.lastIndexOf('\n', reply.length() - 2) + 4) == '-') {
            reply += new String(buffer, 0, socket.getInputStream().read(buffer), ISO_8859_1);
        }
        Job.check(reply.charAt(0) == digit, reply);
    }

    @Override
    public void close() throws IOException {
        say("QUIT", '2');
        // A reset leaves no TIME_WAIT. Those would use up the ports, and cycle would time the search for a free one.
        socket.setSoLinger(true, 0);
        socket.close();
    }
}
