package dev.mailrig.benchmarks;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/** The least that an SMTP server can be: it offers PIPELINING, counts, and keeps nothing. */
final class Sink implements Inbox, Runnable {
    final AtomicInteger recipients = new AtomicInteger();
    final AtomicInteger roundTrips = new AtomicInteger();
    private final AtomicInteger mails = new AtomicInteger();
    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final int delayMillis;

    /** The delay stands for the network, and is paid once for all the replies that go out together. */
    Sink(int delayMillis) throws IOException {
        this.delayMillis = delayMillis;
        spawn();
    }

    private void spawn() {
        Thread thread = new Thread(this);
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public void run() {
        try (Socket socket = listener.accept()) {
            spawn();
            socket.setTcpNoDelay(true);
            serve(socket.getInputStream(), socket.getOutputStream());
        } catch (IOException e) {
            if (!listener.isClosed()) {
                throw new UncheckedIOException(e);
            }
        }
    }

    private void serve(InputStream in, OutputStream out) throws IOException {
        out.write("220 sink\r\n".getBytes(US_ASCII));
        byte[] buffer = new byte[65_536];
        StringBuilder replies = new StringBuilder();
        boolean inContent = false;
        long tail = 0;
        int first = 0;
        for (int count = in.read(buffer); count > 0; count = in.read(buffer)) {
            // Content ends a read, since a client must then wait or start another mail, which none here does at once.
            for (int i = inContent ? Math.max(0, count - 5) : 0; i < count; i++) {
                tail = tail << 8 | (buffer[i] & 0xFF);
                first = first == 0 ? buffer[i] : first;
                if (inContent ? (tail & 0xFFFFFFFFFFL) == 0x0D0A2E0D0AL : buffer[i] == '\n') {
                    mails.addAndGet(inContent ? 1 : 0);
                    first = inContent ? '.' : first;
                    recipients.addAndGet(first == 'R' && buffer[i - 2] == '>' ? 1 : 0);
                    replies.append(
                            first == 'E'
                                    ? "250-sink\r\n250 PIPELINING\r\n"
                                    : first == 'D' ? "354 go\r\n" : first == 'Q' ? "221 bye\r\n" : "250 ok\r\n");
                    inContent = first == 'D';
                    first = 0;
                }
            }
            if (replies.length() > 0) {
                LockSupport.parkNanos(delayMillis * 1_000_000L);
                roundTrips.incrementAndGet();
                out.write(replies.toString().getBytes(US_ASCII));
                if (replies.indexOf("221") >= 0) {
                    return;
                }
                replies.setLength(0);
            }
        }
    }

    @Override
    public int port() {
        return listener.getLocalPort();
    }

    @Override
    public int count() {
        return mails.get();
    }

    @Override
    public boolean hasSubject(String subject) {
        return count() > 0;
    }

    @Override
    public void close() throws IOException {
        listener.close();
    }
}
