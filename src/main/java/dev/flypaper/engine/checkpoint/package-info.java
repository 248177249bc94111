/** Internal. The saved fits that a run resumes from, in format version 1. */
@org.jspecify.annotations.NullMarked
package dev.flypaper.engine.checkpoint;
