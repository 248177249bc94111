/** Internal. Normal tails, random streams and linear algebra. */
@NullMarked
package dev.flypaper.numeric;

import org.jspecify.annotations.NullMarked;
