package dev.mailrig.server;

import static java.util.Objects.requireNonNull;

import dev.mailrig.smtp.Stage;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;

/** The rules and handlers of one server, in the order in which they are asked. Thread-safe. */
final class Script {
    private record Begun(Throwable where, Thread thread, long nanos) {}

    final ServerSettings settings;
    private final Records records;
    private final List<Rule> rules = new CopyOnWriteArrayList<>();

    /** Those of the rules, and then the builder's. */
    private final List<SmtpHandler> handlers = new CopyOnWriteArrayList<>();

    private final Map<Rule.Builder, Begun> unfinished = new LinkedHashMap<>();

    Script(ServerSettings settings, Records records) {
        this.settings = settings;
        this.records = records;
        handlers.addAll(settings.handlers);
    }

    synchronized Rule.Builder begin(Stage stage) {
        if (requireNonNull(stage, "stage") == Stage.STARTTLS && !settings.hasStartTls()) {
            throw new IllegalArgumentException("This server never gets to STARTTLS: its TlsMode is " + settings.tls
                    + ", not OPPORTUNISTIC or REQUIRED");
        }
        if (stage == Stage.AUTH && !settings.has(Capability.AUTH)) {
            throw new IllegalArgumentException("This server never gets to AUTH: it was built without it");
        }
        Rule.Builder builder = new Rule.Builder(this, stage);
        unfinished.put(
                builder,
                new Begun(new Throwable("The rule was begun here"), Thread.currentThread(), System.nanoTime()));
        return builder;
    }

    @SuppressWarnings("CollectionIncompatibleType") // Builders are told apart by identity.
    synchronized void settle(Rule.Builder builder) {
        unfinished.remove(builder);
    }

    /** Turns each rule that was begun and left into an error for the test. One that another thread has just begun may be spared. */
    synchronized void reportUnfinished(boolean spareFresh) {
        for (Iterator<Map.Entry<Rule.Builder, Begun>> each =
                        unfinished.entrySet().iterator();
                each.hasNext(); ) {
            Map.Entry<Rule.Builder, Begun> entry = each.next();
            Begun begun = entry.getValue();
            if (!spareFresh
                    || begun.thread.equals(Thread.currentThread())
                    || System.nanoTime() - begun.nanos > 1_000_000_000) {
                records.addError(new IllegalStateException(
                        "The rule " + entry.getKey() + " does nothing: finish it with reply(...) or then(...)",
                        begun.where));
                each.remove();
            }
        }
    }

    synchronized void add(Rule rule) {
        handlers.add(rules.size(), rule.handler());
        rules.add(rule);
    }

    synchronized void remove(Rule rule) {
        int index = rules.indexOf(rule);
        if (index >= 0) {
            handlers.remove(index);
            rules.remove(index);
        }
    }

    List<Rule> rules() {
        return List.copyOf(rules);
    }

    boolean isEmpty() {
        return handlers.isEmpty();
    }

    Fault decide(Step step) {
        try {
            for (SmtpHandler handler : handlers) {
                Optional<Fault> fault = requireNonNull(handler.onStep(step), "A handler returned null");
                if (fault.isPresent()) {
                    fault.get().requirePossibleAt(step.stage(), settings.tls);
                    return fault.get();
                }
            }
            return Fault.NONE;
        } catch (Throwable e) {
            records.addError(e);
            return Fault.reply(
                    421, "4.3.0 The test's script threw " + e.getClass().getName());
        }
    }

    void closed(CapturedSession session) {
        for (SmtpHandler handler : handlers) {
            try {
                handler.onClose(session);
            } catch (Throwable e) {
                records.addError(e);
            }
        }
    }

    /** Keeps only the handlers that the server was built with. */
    synchronized void reset() {

        handlers.subList(0, rules.size()).clear();
        rules.clear();
        for (SmtpHandler handler : handlers) {
            try {
                handler.onServerReset();
            } catch (Throwable e) {
                records.addError(e);
            }
        }
    }
}
