package dev.mailrig.assertions;

import dev.mailrig.mime.Email;
import dev.mailrig.mime.internal.Text;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Assertions on a message, built or parsed from any bytes. */
public class EmailAssert extends AbstractEmailAssert<EmailAssert, Email> {
    /** For soft assertions; otherwise use {@link MailAssertions}. */
    public EmailAssert(@Nullable Email email) {
        super(email, EmailAssert.class, Function.identity());
    }

    @Override
    String summary() {
        return "Message:" + describe(actual);
    }

    static String describe(Email email) {
        return Stream.of("From", "To", "Cc", "Subject")
                        .flatMap(name -> email.header(name).map(value -> name + ": " + value).stream())
                        .map(line -> "\n  " + Text.visible(Text.abridge(line, 200)))
                        .collect(Collectors.joining())
                + "\n  Structure: " + Text.visible(Text.abridge(email.structure(), 200));
    }
}
