/** AssertJ assertions on mail. Start at {@link dev.mailrig.assertions.MailAssertions}. */
@NullMarked
package dev.mailrig.assertions;

import org.jspecify.annotations.NullMarked;
