/** Internal. The results and warnings as plain text. */
@NullMarked
package dev.flypaper.render.console;

import org.jspecify.annotations.NullMarked;
