/** Internal. Least squares and two-stage least squares. */
@org.jspecify.annotations.NullMarked
package dev.flypaper.model.linear;
