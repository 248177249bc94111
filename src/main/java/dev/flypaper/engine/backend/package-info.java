/** Internal. Where the rows live and tasks run: broadcast to every executor, or in partitions. */
@NullMarked
package dev.flypaper.engine.backend;

import org.jspecify.annotations.NullMarked;
