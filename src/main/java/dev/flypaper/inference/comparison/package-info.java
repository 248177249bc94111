/** Internal. Ranking the specifications of a grid, and following terms through the choice among them. */
@org.jspecify.annotations.NullMarked
package dev.flypaper.inference.comparison;
