/** Internal. From saved replicates to errors and intervals, in memory that does not grow with their number. */
@org.jspecify.annotations.NullMarked
package dev.flypaper.engine.summary;
