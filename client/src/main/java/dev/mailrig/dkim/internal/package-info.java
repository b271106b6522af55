/** Reads and writes PEM. Not API: anything here may change in any release. */
@NullMarked
package dev.mailrig.dkim.internal;

import org.jspecify.annotations.NullMarked;
