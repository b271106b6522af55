/** What both ends of an SMTP conversation speak of: replies, envelopes, stages and transcripts. */
@NullMarked
package dev.mailrig.smtp;

import org.jspecify.annotations.NullMarked;
