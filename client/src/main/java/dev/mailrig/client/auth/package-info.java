/** The ways in which a client logs in (RFC 4954). */
@NullMarked
package dev.mailrig.client.auth;

import org.jspecify.annotations.NullMarked;
