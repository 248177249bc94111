/** Internal. Columns of values, and batches of them held on the driver or spread over executors. */
@NullMarked
package dev.flypaper.column;

import org.jspecify.annotations.NullMarked;
