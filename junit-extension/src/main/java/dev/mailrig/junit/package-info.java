/** Gives JUnit tests a fake SMTP server. Start at {@link dev.mailrig.junit.FakeSmtp}. */
@NullMarked
package dev.mailrig.junit;

import org.jspecify.annotations.NullMarked;
