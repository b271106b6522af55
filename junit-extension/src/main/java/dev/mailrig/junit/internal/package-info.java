/** The HTML report. Not API: anything here may change in any release. */
@NullMarked
package dev.mailrig.junit.internal;

import org.jspecify.annotations.NullMarked;
