package dev.mailrig.server;

import dev.mailrig.server.internal.Endpoint;
import dev.mailrig.smtp.TlsMode;
import dev.mailrig.smtp.internal.Threads;
import dev.mailrig.smtp.internal.Wire;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Accepts connections and gives each a thread. Between them it enforces their deadlines, so no other thread need. */
final class Listener implements Runnable {
    private static final int TICK_MILLIS = 50;
    private static final boolean SEVERAL_CORES = Runtime.getRuntime().availableProcessors() > 1;

    final ServerSettings settings;
    final Records records;
    final Script script;
    final @Nullable ServerTls tls;
    final Replies replies;
    private final Endpoint endpoint;

    /** Those whose threads may still be running. */
    private final Set<Connection> connections = ConcurrentHashMap.newKeySet();

    private final AtomicInteger sessionsOpen = new AtomicInteger();
    private volatile @Nullable Thread acceptor;
    private boolean closed;

    Listener(ServerSettings settings, Records records, Script script) {
        this.settings = settings;
        this.records = records;
        this.script = script;
        this.tls = settings.tls == TlsMode.NONE ? null : new ServerTls(settings);
        this.replies = new Replies(settings);
        this.endpoint = listen(settings);
    }

    @SuppressWarnings("AddressSelection") // A literal, and IPv4 whatever the JVM prefers.
    private static Endpoint listen(ServerSettings settings) {
        Object place = settings.unixPath;
        try {
            if (settings.unixPath != null) {
                return Endpoint.unix(settings.unixPath);
            }
            if (settings.listeningSocket != null) {
                if (!settings.listeningSocket.isBound() || settings.listeningSocket.isClosed()) {
                    throw new IllegalStateException("The listening socket must be bound and open");
                }
                return Endpoint.of(settings.listeningSocket);
            }
            InetAddress address = settings.bindAddress != null
                    ? settings.bindAddress
                    : InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
            place = address.getHostAddress() + ':' + settings.port;
            return Endpoint.tcp(new InetSocketAddress(address, settings.port));
        } catch (IOException e) {
            throw new UncheckedIOException("The SMTP server cannot listen on " + place + ": " + e.getMessage(), e);
        }
    }

    SocketAddress address() {
        return endpoint.address();
    }

    void start() {
        Thread thread = new Thread(this, "mailrig-server-listener");
        thread.setDaemon(true);
        acceptor = thread;
        thread.start();
    }

    @Override
    public void run() {
        long lastTick = System.nanoTime();
        while (Thread.currentThread().equals(acceptor)) {
            try {
                Socket socket = endpoint.accept(TICK_MILLIS);
                if (socket != null) {
                    admit(socket);
                }
            } catch (IOException e) {
                if (Thread.currentThread().equals(acceptor)) {
                    records.addError(new UncheckedIOException(
                            "The SMTP server cannot accept connections: " + e.getMessage(), e));
                    LockSupport.parkNanos(TICK_MILLIS * 1_000_000L);
                }
            }
            if (System.nanoTime() - lastTick >= TICK_MILLIS * 1_000_000L) {
                lastTick = System.nanoTime();
                tick();
            }
        }
    }

    private void admit(Socket socket) {
        Connection connection = new Connection(this, socket);
        if (sessionsOpen.incrementAndGet() > settings.maxConnections) {
            connection.turnAway();
            return;
        }
        connections.add(connection);
        try {
            connection.thread.start();
        } catch (OutOfMemoryError noMoreThreads) {
            connection.turnAway();
        }
    }

    boolean hasCoreToSpare() {
        return SEVERAL_CORES && sessionsOpen.get() == 1;
    }

    void sessionEnded() {
        sessionsOpen.decrementAndGet();
    }

    private void tick() {
        for (Connection connection : new ArrayList<>(connections)) {
            if (connection.thread.isAlive()) {
                connection.enforceDeadline();
            } else {
                connections.remove(connection);
            }
        }
    }

    /** Drops every connection, or only those that are in a mail or a fault, and waits for their threads. */
    void drop(boolean idleToo) {
        List<Connection> dropped = new ArrayList<>();
        for (Connection connection : connections) {
            if (idleToo || connection.isBusy()) {
                connection.drop();
                dropped.add(connection);
            }
        }
        long droppedAt = System.nanoTime();
        for (Connection connection : dropped) {
            connection.awaitEnd(droppedAt);
        }
    }

    void goOffline() {
        synchronized (this) {
            requireOpen();
            if (acceptor != null) {
                stopListening(true);
            }
        }
        drop(true);
    }

    synchronized void goOnline() {
        requireOpen();
        if (acceptor == null) {
            try {
                endpoint.reopen();
            } catch (IOException e) {
                throw new UncheckedIOException(
                        "The SMTP server cannot listen on " + address() + " again: " + e.getMessage(), e);
            }
            start();
        }
    }

    private void requireOpen() {
        if (closed) {
            throw new IllegalStateException("The server is closed");
        }
    }

    void close() {
        synchronized (this) {
            closed = true;
            stopListening(false);
        }
        drop(true);
        connections.clear();
    }

    private void stopListening(boolean reserve) {
        Thread thread = acceptor;
        acceptor = null;
        try {
            endpoint.close();
            if (thread != null) {
                Threads.join(thread, Duration.ofSeconds(10));
            }
            if (reserve) {
                endpoint.reserve();
            }
        } catch (IOException e) {
            Wire.logIgnored(e);
        }
    }
}
