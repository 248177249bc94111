/** Internal. The standard errors and intervals that bootstrap draws give. */
@NullMarked
package dev.flypaper.inference.intervals;

import org.jspecify.annotations.NullMarked;
