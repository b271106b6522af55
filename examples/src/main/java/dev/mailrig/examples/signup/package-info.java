/** A Spring Boot application that confirms new users' addresses. */
@NullMarked
package dev.mailrig.examples.signup;

import org.jspecify.annotations.NullMarked;
