/** Internal. Weighted rows in blocks, as every model sees them. */
@NullMarked
package dev.flypaper.sample;

import org.jspecify.annotations.NullMarked;
