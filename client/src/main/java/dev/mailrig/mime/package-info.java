/** Builds, writes and parses messages. Start at {@link dev.mailrig.mime.Email}. */
@NullMarked
package dev.mailrig.mime;

import org.jspecify.annotations.NullMarked;
