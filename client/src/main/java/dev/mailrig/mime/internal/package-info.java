/** The codecs behind messages. Not API: anything here may change in any release. */
@NullMarked
package dev.mailrig.mime.internal;

import org.jspecify.annotations.NullMarked;
