/** Small applications that send mail with Jakarta Mail, for the example tests to test. */
@NullMarked
package dev.mailrig.examples;

import org.jspecify.annotations.NullMarked;
