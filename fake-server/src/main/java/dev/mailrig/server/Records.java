package dev.mailrig.server;

import dev.mailrig.server.internal.ByteBudget;
import java.net.SocketAddress;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** All that a server has seen since it was last reset. Thread-safe; its monitor is notified of every change that a wait may want. */
final class Records {
    private static final int MOST_ERRORS = 20;

    private final List<CapturedMail> mails = new ArrayList<>();
    private final List<CapturedMail> refused = new ArrayList<>();
    private final List<CapturedSession> sessions = new ArrayList<>();
    private final List<Throwable> errors = new ArrayList<>();
    private final Set<CapturedMail> awaited = new HashSet<>();
    private int firstUnawaited;
    private long lastSessionId;
    private volatile int generation;
    private volatile ByteBudget budget;
    private boolean closed;

    Records(long maxBytes) {
        budget = new ByteBudget(maxBytes);
    }

    int generation() {
        return generation;
    }

    ByteBudget budget() {
        return budget;
    }

    /** Lists a session: a new one, or one that goes on from an earlier one after a reset. */
    synchronized CapturedSession open(Connection connection, SocketAddress remote, @Nullable CapturedSession earlier) {
        CapturedSession session =
                new CapturedSession(earlier != null ? earlier.id() : ++lastSessionId, generation, remote, connection);
        sessions.add(session);
        return session;
    }

    synchronized void markClosed(CapturedSession session) {
        session.markClosed();
        notifyAll();
    }

    /** Says false for a mail that was begun before a reset, since it belongs to an earlier test. */
    synchronized boolean add(CapturedMail mail) {
        if (mail.session().generation != generation) {
            return false;
        }
        if (mail.outcome() == CapturedMail.Outcome.ACCEPTED) {
            mails.add(mail);
            mail.session().countMail();
            notifyAll();
        } else {
            refused.add(mail);
        }
        return true;
    }

    synchronized List<CapturedMail> mails() {
        return List.copyOf(mails);
    }

    synchronized List<CapturedMail> refused() {
        return List.copyOf(refused);
    }

    synchronized List<CapturedSession> sessions() {
        return List.copyOf(sessions);
    }

    synchronized int mailCount() {
        return mails.size();
    }

    /** The oldest mails that no wait has returned, from this index on. */
    synchronized List<CapturedMail> unawaited(int from, int most) {
        List<CapturedMail> found = new ArrayList<>();
        for (int i = Math.max(from, firstUnawaited); i < mails.size() && found.size() < most; i++) {
            if (!awaited.contains(mails.get(i))) {
                found.add(mails.get(i));
            }
        }
        return found;
    }

    synchronized int unawaitedCount() {
        return mails.size() - awaited.size();
    }

    synchronized boolean isAwaited(CapturedMail mail) {
        return awaited.contains(mail);
    }

    /** Says false if another wait has taken it, or a reset has cleared it. */
    synchronized boolean claim(CapturedMail mail) {
        boolean claimed = mail.session().generation == generation && awaited.add(mail);
        while (firstUnawaited < mails.size() && awaited.contains(mails.get(firstUnawaited))) {
            firstUnawaited++;
        }
        return claimed;
    }

    synchronized void addError(Throwable error) {
        if (errors.size() < MOST_ERRORS && !errors.contains(error)) {
            errors.add(error);
        }
        notifyAll();
    }

    /** Throws what the test's own code has thrown on the server's threads, once. */
    synchronized void rethrowErrors() {
        if (errors.isEmpty()) {
            return;
        }
        Throwable first = errors.remove(0);
        errors.forEach(first::addSuppressed);
        errors.clear();
        if (first instanceof Error error) {
            throw error;
        }
        throw first instanceof RuntimeException unchecked
                ? unchecked
                : new IllegalStateException("A hook of the server threw " + first, first);
    }

    synchronized void clear() {
        generation++;
        mails.clear();
        refused.clear();
        sessions.clear();
        awaited.clear();
        firstUnawaited = 0;
        budget = new ByteBudget(budget.limit);
        notifyAll();
    }

    synchronized void close() {
        closed = true;
        notifyAll();
    }

    synchronized boolean isClosed() {
        return closed;
    }
}
