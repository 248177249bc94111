/** Internal. Normal tails, random streams and linear algebra. */
@org.jspecify.annotations.NullMarked
package dev.flypaper.numeric;
