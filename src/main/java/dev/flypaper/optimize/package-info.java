/** Internal. Maximization of a smooth function under constraints. */
@NullMarked
package dev.flypaper.optimize;

import org.jspecify.annotations.NullMarked;
