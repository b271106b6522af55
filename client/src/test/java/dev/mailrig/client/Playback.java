package dev.mailrig.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** A server that plays a literal dialogue to one client, and fails the test on closing if the client strayed from it. */
final class Playback implements AutoCloseable {
    static final String PLAIN = "S: 220 ready\nC: EHLO [127.0.0.1]\nS: 250 hello\n";
    static final String ENVELOPE = "C: MAIL FROM:<a@example.com>\nS: 250 ok\nC: RCPT TO:<b@example.com>\nS: 250 ok\n";
    static final String DATA = "C: DATA\nS: 354 go\nC: Subject: Hi\nC:\nC: Hello\nC: .\n";
    static final String QUIT = "C: QUIT\nS: 221 bye\n";

    private final ServerSocket listener = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"));
    private final FutureTask<Void> playing;

    /** "S:" lines in a row go in one write, and "C:" lines are expected. "END" expects the client to close; the server closes after the last line. */
    Playback(String dialogue) throws IOException {
        playing = new FutureTask<>(() -> {
            try (ServerSocket once = listener;
                    Socket socket = once.accept()) {
                socket.setSoTimeout(20_000);
                play(dialogue, socket);
            }
            return null;
        });
        new Thread(playing).start();
    }

    static String offering(String... extensions) {
        return "S: 220 ready\nC: EHLO [127.0.0.1]\nS: 250-hello\nS: 250-" + String.join("\nS: 250-", extensions)
                + "\nS: 250 \n";
    }

    private static void play(String dialogue, Socket socket) throws IOException {
        OutputStream out = new BufferedOutputStream(socket.getOutputStream());
        for (String line : dialogue.split("\n")) {
            String text = line.substring(Math.min(3, line.length())) + "\r\n";
            byte[] bytes = text.getBytes(UTF_8);
            if (line.startsWith("S:")) {
                out.write(bytes);
                continue;
            }
            out.flush();
            assertThat(new String(socket.getInputStream().readNBytes(bytes.length), UTF_8))
                    .isEqualTo(line.equals("END") ? "" : text);
        }
        out.flush();
    }

    int port() {
        return listener.getLocalPort();
    }

    Mailer.Builder mailer() {
        return Mailer.builder("127.0.0.1", port()).timeout(Duration.ofSeconds(10));
    }

    SmtpSession.Builder session() {
        return SmtpSession.builder("127.0.0.1", port()).timeout(Duration.ofSeconds(10));
    }

    @Override
    public void close() throws ExecutionException, InterruptedException, TimeoutException {
        playing.get(30, TimeUnit.SECONDS);
    }
}
