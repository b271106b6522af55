/** Reads bounces and spam complaints. */
@NullMarked
package dev.mailrig.mime.report;

import org.jspecify.annotations.NullMarked;
