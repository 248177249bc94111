/** Internal. Maximization of a smooth function under constraints. */
@org.jspecify.annotations.NullMarked
package dev.flypaper.optimize;
