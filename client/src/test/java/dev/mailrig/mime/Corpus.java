package dev.mailrig.mime;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The public test data in the folder that -Dmailrig.corpus names. Tests that ask for it are skipped without it. */
public final class Corpus {
    private Corpus() {}

    public static Path folder(String name) {
        String root = System.getProperty("mailrig.corpus", "");
        assumeTrue(!root.isEmpty(), "-Dmailrig.corpus is not set");
        return Path.of(root, name);
    }

    public static List<JsonObject> cases(String name) throws IOException {
        return Files.readAllLines(folder(name).resolve("expected.jsonl")).stream()
                .map(line -> JsonParser.parseString(line).getAsJsonObject())
                .toList();
    }
}
