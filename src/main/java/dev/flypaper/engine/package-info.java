/** Internal. The phases of a run: binding, starts, the full-sample fit, surfaces and replicates. */
@org.jspecify.annotations.NullMarked
package dev.flypaper.engine;
