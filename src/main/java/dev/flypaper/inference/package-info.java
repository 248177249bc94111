/** Internal. Analytic errors, and the terms that a job derives from a model's. */
@NullMarked
package dev.flypaper.inference;

import org.jspecify.annotations.NullMarked;
