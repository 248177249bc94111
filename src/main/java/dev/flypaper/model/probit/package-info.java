/** Internal. The ordered probit, its endogenous regressor, and the Tiebout model built on both. */
@NullMarked
package dev.flypaper.model.probit;

import org.jspecify.annotations.NullMarked;
