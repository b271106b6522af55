package dev.mailrig.dkim;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import dev.mailrig.mime.Corpus;
import dev.mailrig.mime.Email;
import java.io.IOException;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class DkimCorpusTest {
    @Test
    void signaturesAreJudgedAsExpected() throws IOException {
        assertThat(Corpus.cases("dkim")).isNotEmpty().allSatisfy(expected -> {
            String file = expected.get("file").getAsString();
            List<DkimResult> results = DkimVerifier.builder()
                    .keys(name -> Optional.ofNullable(
                                    expected.getAsJsonObject("keys").get(name))
                            .map(JsonElement::getAsString))
                    .clock(Clock.fixed(Instant.parse(expected.get("at").getAsString()), ZoneOffset.UTC))
                    .build()
                    .verify(Email.parse(Corpus.folder("dkim").resolve(file)));

            assertThat(results.stream().map(result -> result.passed() ? "pass" : "fail"))
                    .as("%s %s", file, results)
                    .isEqualTo(expected.getAsJsonArray("results").asList().stream()
                            .map(JsonElement::getAsString)
                            .toList());
        });
    }
}
