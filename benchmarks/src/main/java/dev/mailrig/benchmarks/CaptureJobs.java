package dev.mailrig.benchmarks;

import dev.mailrig.server.FakeSmtpServer;
import dev.mailrig.smtp.TlsMode;
import dev.mailrig.smtp.internal.TlsContexts;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;

/** The work of a test server, always driven by the same bare client. Jobs that run cold use no lambda, which would cost every contender the same. */
final class CaptureJobs {
    static final int MAILS_PER_PARALLEL_RUN = 400;

    private CaptureJobs() {}

    /** Starts, captures one mail, reads its subject, and stops. */
    static Job cycle(String contender) {
        byte[] content = BareClient.content(2000);
        return new Job() {
            @Override
            public Object run() throws Exception {
                try (Inbox inbox = Inbox.start(contender)) {
                    try (BareClient client = new BareClient(inbox.port()).greet()) {
                        client.send(content, 1);
                    }
                    Job.check(inbox.hasSubject("Invoice"), "the subject");
                    return inbox;
                }
            }
        };
    }

    /** The same over TLS. GreenMail has no STARTTLS and no certificate that verifies, so it gets implicit TLS and a client that checks nothing. */
    static Job tlsCycle(String contender) {
        return () -> {
            try (Inbox inbox = contender.equals("mailrig")
                            ? new Inbox.Mailrig(FakeSmtpServer.builder()
                                    .tls(TlsMode.REQUIRED)
                                    .start())
                            : new Inbox.Green("smtps");
                    BareClient client = new BareClient(inbox.port())) {
                if (inbox instanceof Inbox.Mailrig ours) {
                    client.greet().say("STARTTLS", '2');
                    client.handshake(ours.server().clientSslContext());
                    client.say("EHLO client.test", '2');
                } else {
                    client.handshake(TlsContexts.of(null, TlsContexts.trustingAnyone()));
                    client.greet();
                }
                client.send(BareClient.content(2000), 1);
                Job.check(inbox.hasSubject("Invoice"), "the subject");
                return inbox;
            }
        };
    }

    /** Captures mail after mail on connections that stay open. */
    static Job stream(String contender, int size, int connections) throws IOException {
        byte[] content = BareClient.content(size);
        Inbox inbox = Inbox.start(contender);
        AtomicInteger sent = new AtomicInteger();
        List<BareClient> clients = new ArrayList<>();
        List<Callable<Object>> senders = new ArrayList<>();
        for (int i = 0; i < connections; i++) {
            BareClient client = new BareClient(inbox.port()).greet();
            clients.add(client);
            senders.add(() -> {
                for (int mail = connections == 1 ? 1 : MAILS_PER_PARALLEL_RUN / connections; mail > 0; mail--) {
                    client.send(content, 1);
                    sent.incrementAndGet();
                }
                return client;
            });
        }
        ExecutorService threads = Executors.newCachedThreadPool();
        return new Job() {
            @Override
            public Object run() throws Exception {
                if (connections == 1) {
                    return senders.get(0).call();
                }
                for (Future<Object> sender : threads.invokeAll(senders)) {
                    sender.get();
                }
                return sent;
            }

            @Override
            public void finish() throws Exception {
                threads.shutdown();
                for (BareClient client : clients) {
                    client.close();
                }
                Job.check(inbox.count() == sent.get() && inbox.hasSubject("Invoice"), "the inbox");
                inbox.close();
            }
        };
    }
}
