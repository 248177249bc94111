/** Internal. The saved fits that a run resumes from, in format version 1. */
@NullMarked
package dev.flypaper.engine.checkpoint;

import org.jspecify.annotations.NullMarked;
