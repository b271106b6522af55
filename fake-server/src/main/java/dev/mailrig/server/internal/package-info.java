/** The parts of the server that know nothing of its state. Not API: anything here may change in any release. */
@NullMarked
package dev.mailrig.server.internal;

import org.jspecify.annotations.NullMarked;
