/** Internal. The ordered probit, its endogenous regressor, and the Tiebout model built on both. */
@NullMarked
package dev.flypaper.model.ordered;

import org.jspecify.annotations.NullMarked;
