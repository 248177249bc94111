/** Internal. Turns files or a Dataset into the numeric columns that specifications need. */
@NullMarked
package dev.flypaper.data;

import org.jspecify.annotations.NullMarked;
