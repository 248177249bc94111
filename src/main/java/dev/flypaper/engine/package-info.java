/** Internal. What runs where: tasks, broadcast and partitioned rows, and the saved batches that a run resumes from. */
@NullMarked
package dev.flypaper.engine;

import org.jspecify.annotations.NullMarked;
