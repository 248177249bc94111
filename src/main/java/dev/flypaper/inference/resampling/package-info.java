/** Internal. The resample of each scheme, which is part of the output format. */
@org.jspecify.annotations.NullMarked
package dev.flypaper.inference.resampling;
