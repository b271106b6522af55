/** The server's side of AUTH: mechanisms, and the credentials that they yield. */
@NullMarked
package dev.mailrig.server.auth;

import org.jspecify.annotations.NullMarked;
