package dev.mailrig.assertions;

import dev.mailrig.client.SmtpException;
import dev.mailrig.smtp.Reply;
import dev.mailrig.smtp.Stage;
import java.util.function.Function;
import org.assertj.core.api.AbstractThrowableAssert;
import org.jspecify.annotations.Nullable;

/** Assertions on the failure of a send, besides those that AssertJ has for any exception. */
public class SmtpExceptionAssert extends AbstractThrowableAssert<SmtpExceptionAssert, SmtpException> {
    /** For soft assertions; otherwise use {@link MailAssertions}. */
    public SmtpExceptionAssert(@Nullable SmtpException failure) {
        super(failure, SmtpExceptionAssert.class);
    }

    private SmtpExceptionAssert has(String what, Object expected, Function<SmtpException, Object> field) {
        isNotNull();
        try {
            Mismatch.equal(what, expected, field.apply(actual));
        } catch (Mismatch mismatch) {
            failWithActualExpectedAndMessage(
                    mismatch.actual,
                    mismatch.expected,
                    "%s",
                    mismatch.with(
                            "Failure: " + actual.getMessage()
                                    + Mismatch.block(actual.transcript().toString()),
                            descriptionText()));
        }
        return myself;
    }

    /** It is of this kind. */
    public SmtpExceptionAssert hasKind(SmtpException.Kind kind) {
        return has("the kind of failure", kind, SmtpException::kind);
    }

    /** It happened at this stage. */
    public SmtpExceptionAssert hasStage(Stage stage) {
        return has("the stage", stage, SmtpException::stage);
    }

    /** The refusal that caused it had this code. */
    public SmtpExceptionAssert hasReplyCode(int code) {
        return has(
                "the reply code",
                code,
                failure -> failure.reply().<Object>map(Reply::code).orElse("(none)"));
    }

    /** That refusal had this enhanced status code, such as 5.1.1. */
    public SmtpExceptionAssert hasEnhancedCode(String code) {
        return has("the enhanced code", code, failure -> failure.enhancedCode().orElse("(none)"));
    }

    /** Trying again cannot help. */
    public SmtpExceptionAssert isPermanent() {
        return has("isPermanent()", true, SmtpException::isPermanent);
    }

    /** Trying again may help. */
    public SmtpExceptionAssert isNotPermanent() {
        return has("isPermanent()", false, SmtpException::isPermanent);
    }

    /** The mail went out whole and no verdict came back. */
    public SmtpExceptionAssert mayHaveBeenDelivered() {
        return has("mayHaveBeenDelivered()", true, SmtpException::mayHaveBeenDelivered);
    }

    /** The mail was certainly not delivered. */
    public SmtpExceptionAssert wasNotDelivered() {
        return has("mayHaveBeenDelivered()", false, SmtpException::mayHaveBeenDelivered);
    }
}
