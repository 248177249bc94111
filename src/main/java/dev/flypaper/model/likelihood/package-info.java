/** Internal. What every likelihood model shares: fixed parameters, starts, peaks, profiles and warm-started replicates. */
@org.jspecify.annotations.NullMarked
package dev.flypaper.model.likelihood;
