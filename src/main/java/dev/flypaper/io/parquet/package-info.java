/** Internal. Reads Parquet files. */
@NullMarked
package dev.flypaper.io.parquet;

import org.jspecify.annotations.NullMarked;
