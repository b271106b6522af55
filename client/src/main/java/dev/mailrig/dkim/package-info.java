/** DKIM keys, signing and verifying (RFC 6376, RFC 8301, RFC 8463). */
@NullMarked
package dev.mailrig.dkim;

import org.jspecify.annotations.NullMarked;
