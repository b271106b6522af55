package dev.mailrig.junit;

import dev.mailrig.client.Mailer;
import dev.mailrig.server.FakeSmtpServer;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Fills a field with a {@link FakeSmtpServer}, or with a {@link Mailer} that is wired to it, before {@code @BeforeEach}
 * or, if the field is static, {@code @BeforeAll}. A parameter needs it only to choose among named servers.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.FIELD, ElementType.PARAMETER})
@ExtendWith(FakeSmtpExtension.class)
public @interface InjectSmtp {
    /** The server's name. It can be left out for the unnamed server, or the only one that {@link FakeSmtp} declares. */
    String value() default "";
}
