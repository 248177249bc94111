/** Internal. The phases of a run: binding, starts, the full-sample fit, surfaces and replicates. */
@NullMarked
package dev.flypaper.engine;

import org.jspecify.annotations.NullMarked;
