/** Internal. The ordered probit, its endogenous regressor, and the Tiebout model built on both. */
@org.jspecify.annotations.NullMarked
package dev.flypaper.model.ordered;
