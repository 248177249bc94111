/** Internal. Where the rows live and tasks run: broadcast to every executor, or in partitions. */
@org.jspecify.annotations.NullMarked
package dev.flypaper.engine.backend;
