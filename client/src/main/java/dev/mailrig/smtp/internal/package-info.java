/** The plumbing that client and server share. Not API: anything here may change in any release. */
@NullMarked
package dev.mailrig.smtp.internal;

import org.jspecify.annotations.NullMarked;
