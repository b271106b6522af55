package dev.mailrig.junit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mailrig.client.Mailer;
import dev.mailrig.mime.Email;
import dev.mailrig.server.FakeSmtpServer;
import dev.mailrig.smtp.Stage;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;

/** Runs fixture classes through the JUnit launcher, as a build tool would. */
final class Launch implements TestExecutionListener {
    static final Map<String, String> PARALLEL = Map.of(
            "junit.jupiter.execution.parallel.enabled", "true",
            "junit.jupiter.execution.parallel.mode.default", "concurrent",
            "junit.jupiter.execution.parallel.config.strategy", "fixed",
            "junit.jupiter.execution.parallel.config.fixed.parallelism", "4");

    final List<String> passed = new CopyOnWriteArrayList<>();
    final Map<String, Throwable> failed = new ConcurrentHashMap<>();

    static Launch of(Class<?>... fixtures) {
        return of(Map.of(), fixtures);
    }

    static Launch of(Map<String, String> configuration, Class<?>... fixtures) {
        Launch launch = new Launch();
        LauncherFactory.create()
                .execute(
                        LauncherDiscoveryRequestBuilder.request()
                                .selectors(Stream.of(fixtures)
                                        .map(DiscoverySelectors::selectClass)
                                        .toList())
                                .configurationParameter("mailrig.report", "none")
                                .configurationParameters(configuration)
                                .build(),
                        launch);
        assertThat(Thread.getAllStackTraces().keySet())
                .noneMatch(thread -> thread.getName().startsWith("mailrig-server"));
        return launch;
    }

    @Override
    public void executionFinished(TestIdentifier test, TestExecutionResult result) {
        result.getThrowable()
                .ifPresent(failure -> failed.put(test.getDisplayName().replaceFirst("\\(.*", ""), failure));
        if (test.isTest() && result.getThrowable().isEmpty()) {
            passed.add(test.getDisplayName());
        }
    }

    void assertPassed(int count) {
        assertThat(failed).isEmpty();
        assertThat(passed).hasSize(count);
    }

    /** What a build tool prints of a failure. */
    String printed(String test) {
        assertThat(failed).containsKey(test);
        StringWriter text = new StringWriter();
        failed.get(test).printStackTrace(new PrintWriter(text));
        return text.toString();
    }

    static Email.Builder email() {
        return Email.builder()
                .from("shop@example.com")
                .to("ann@example.com")
                .subject("Hi")
                .text("Hello");
    }

    /** Fails if the test sees any mail or rule but its own, and leaves both behind. */
    static void sendAlone(FakeSmtpServer smtp) {
        assertThat(smtp.rules()).isEmpty();
        try (Mailer mailer = smtp.mailer().build()) {
            mailer.send(email().build());
        }
        assertThat(smtp.mails()).hasSize(1);
        smtp.on(Stage.MAIL).reply(550, "Left behind");
    }
}
