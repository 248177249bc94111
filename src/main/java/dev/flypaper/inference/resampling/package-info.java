/** Internal. The resample of each scheme, which is part of the output format. */
@NullMarked
package dev.flypaper.inference.resampling;

import org.jspecify.annotations.NullMarked;
