/** Internal. Beggs and Strong's model of how a total is sliced among categories. */
@org.jspecify.annotations.NullMarked
package dev.flypaper.model.shares;
