/** Mustache templates for the subject and bodies of a message. */
@NullMarked
package dev.mailrig.mime.template;

import org.jspecify.annotations.NullMarked;
