/** Internal. Resamples, and the errors and intervals that their draws give. */
@NullMarked
package dev.flypaper.inference;

import org.jspecify.annotations.NullMarked;
