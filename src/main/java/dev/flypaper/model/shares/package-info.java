/** Internal. Beggs and Strong's model of how a total is sliced among categories. */
@NullMarked
package dev.flypaper.model.shares;

import org.jspecify.annotations.NullMarked;
