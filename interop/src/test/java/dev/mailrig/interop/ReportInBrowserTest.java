package dev.mailrig.interop;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.mailrig.client.Mailer;
import dev.mailrig.junit.FakeSmtp;
import dev.mailrig.mime.Email;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;

class ReportInBrowserTest {
    private static final String HOSTILE = """
            <link rel=stylesheet href=URL/sheet><style>@import url(URL/import); p { background: url(URL/background) }</style>
            <p>Hello</p><img src=URL/image><iframe src=URL/frame></iframe>
            <script>console.log('the script ' + 'ran'); new Image().src = 'URL/script'</script>
            """;
    private static volatile String html;

    @TempDir
    Path folder;

    @FakeSmtp
    static class Fixture {
        @Test
        void sends(Mailer mailer) {
            assertThat(mailer.send(Email.builder()
                                    .from("a@example.com")
                                    .to("b@example.com")
                                    .subject(html.replace('\n', ' '))
                                    .html(html)
                                    .build())
                            .accepted())
                    .hasSize(1);
        }
    }

    /** The browser can resolve no name, so it reaches nothing but loopback. */
    private String open(Path page) throws Exception {
        return Programs.output(Programs.command(
                "chromium",
                "--headless",
                "--no-sandbox",
                "--disable-gpu",
                "--disable-background-networking",
                "--no-proxy-server",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                "--user-data-dir=" + Files.createTempDirectory(folder, "profile"),
                "--enable-logging=stderr",
                "--dump-dom",
                page.toUri()));
    }

    @Test
    void runsNoScriptAndLoadsNothing() throws Exception {
        List<String> requests = new CopyOnWriteArrayList<>();
        HttpServer remote = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        remote.createContext("/", exchange -> {
            requests.add(exchange.getRequestURI().getPath());
            exchange.sendResponseHeaders(404, -1);
            exchange.close();
        });
        remote.start();
        try {
            html = HOSTILE.replace(
                    "URL", "http://127.0.0.1:" + remote.getAddress().getPort());
            LauncherFactory.create()
                    .execute(LauncherDiscoveryRequestBuilder.request()
                            .selectors(DiscoverySelectors.selectClass(Fixture.class))
                            .configurationParameters(Map.of(
                                    "mailrig.report",
                                    "all",
                                    "mailrig.report.dir",
                                    folder.resolve("report").toString()))
                            .build());
            try (Stream<Path> files = Files.walk(folder.resolve("report"))) {
                assertThat(open(files.filter(
                                        file -> file.getFileName().toString().contains("sends"))
                                .findFirst()
                                .orElseThrow()))
                        .contains("MIME tree")
                        .doesNotContain("the script ran");
            }
            assertThat(requests).isEmpty();

            // The same HTML on its own shows that both would have been noticed.
            assertThat(open(Files.writeString(folder.resolve("bare.html"), html)))
                    .contains("the script ran");
            assertThat(requests).contains("/image", "/import");
        } finally {
            remote.stop(0);
        }
    }
}
