package dev.mailrig.junit;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.extension.ExtendWith;

/** Fails a test that would otherwise pass, for what its servers saw. It holds for all of them, and the nearest one wins. */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
@ExtendWith(FakeSmtpExtension.class)
public @interface StrictSmtp {
    /** Whether a test fails if one of its rules never fired. */
    boolean failOnUnusedRule() default true;

    /** Whether a test fails if a client violated the protocol. */
    boolean failOnViolation() default true;
}
