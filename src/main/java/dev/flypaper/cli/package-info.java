/** Internal. The commands, and what they print. */
@NullMarked
package dev.flypaper.cli;

import org.jspecify.annotations.NullMarked;
