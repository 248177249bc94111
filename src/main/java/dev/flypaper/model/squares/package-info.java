/** Internal. What the least-squares models share. */
@NullMarked
package dev.flypaper.model.squares;

import org.jspecify.annotations.NullMarked;
