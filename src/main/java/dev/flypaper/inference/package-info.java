/** Internal. Analytic errors, and the terms that a job derives from a model's. */
@org.jspecify.annotations.NullMarked
package dev.flypaper.inference;
