/** What the assertions share with the JUnit extension. Not API: anything here may change in any release. */
@NullMarked
package dev.mailrig.assertions.internal;

import org.jspecify.annotations.NullMarked;
