package dev.mailrig.mime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What the tests of messages have in common. */
public final class Samples {
    private static final List<String> AWKWARD = List.of(
            " ",
            "  ",
            "\t",
            "\"",
            "\\",
            ",",
            ";",
            ":",
            "<",
            ">",
            "(",
            ")",
            "@",
            "=?",
            "?=",
            "=?UTF-8?Q?x?=",
            "_",
            "=",
            "%41",
            "'",
            "*",
            ".",
            "--",
            "é",
            "ß",
            "я",
            "한",
            "😀",
            "\u00A0",
            "\u202E",
            "e\u0301",
            "word",
            "Averylongwordwithoutanyplacetofoldit");

    private Samples() {}

    public static Email.Builder email() {
        return Email.builder().from("shop@example.com").to("ann@example.com").subject("Hi");
    }

    public static Email parse(String text) {
        return Email.parse(text.replace("\n", "\r\n").getBytes(UTF_8));
    }

    public static Email reparse(Email email) {
        return Email.parse(email.toBytes());
    }

    public static String wire(Email email) {
        return new String(email.toBytes(), UTF_8);
    }

    /** One line of any Unicode, rich in what means something to a parser. */
    public static String line(Random random) {
        StringBuilder text = new StringBuilder();
        for (int i = random.nextInt(random.nextInt(8) == 0 ? 200 : 12); i >= 0; i--) {
            int any = 1 + random.nextInt(random.nextBoolean() ? 0x7F : 0x2FFFF);
            boolean legal = any != '\r' && any != '\n' && Character.getType(any) != Character.SURROGATE;
            text.append(
                    legal && random.nextInt(4) == 0
                            ? Character.toString(any)
                            : AWKWARD.get(random.nextInt(AWKWARD.size())));
        }
        return text.toString();
    }

    public static String lines(Random random) {
        return Stream.generate(() -> line(random) + "\n")
                .limit(1 + random.nextInt(5))
                .collect(Collectors.joining());
    }

    /** Runs a main class in a new JVM with these options, and gives what it printed. */
    public static String runJava(Class<?> main, List<String> options, String... arguments)
            throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path")));
        command.addAll(options);
        command.add(main.getName());
        command.addAll(List.of(arguments));
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        return output;
    }
}
