/** Internal. Least squares and two-stage least squares. */
@NullMarked
package dev.flypaper.model.linear;

import org.jspecify.annotations.NullMarked;
