/** Certificates for the fake server and its clients. */
@NullMarked
package dev.mailrig.server.tls;

import org.jspecify.annotations.NullMarked;
