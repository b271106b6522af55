/** Sends mail. Applications use {@link dev.mailrig.client.Mailer}; {@link dev.mailrig.client.SmtpSession} lies under it. */
@NullMarked
package dev.mailrig.client;

import org.jspecify.annotations.NullMarked;
