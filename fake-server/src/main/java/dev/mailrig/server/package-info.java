/** An in-process SMTP server that records what it is sent and fails as it is told. Start at {@link dev.mailrig.server.FakeSmtpServer}. */
@NullMarked
package dev.mailrig.server;

import org.jspecify.annotations.NullMarked;
