/** Internal. The standard errors and intervals that bootstrap draws give. */
@org.jspecify.annotations.NullMarked
package dev.flypaper.inference.intervals;
