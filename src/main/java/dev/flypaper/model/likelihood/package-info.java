/** Internal. What every likelihood model shares: fixed parameters, starts, peaks, profiles and warm-started replicates. */
@NullMarked
package dev.flypaper.model.likelihood;

import org.jspecify.annotations.NullMarked;
