/** Internal. Columns of values, and batches of them held on the driver or spread over executors. */
@org.jspecify.annotations.NullMarked
package dev.flypaper.column;
