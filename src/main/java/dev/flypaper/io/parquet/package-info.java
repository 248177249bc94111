/** Internal. Reads Parquet files. */
@org.jspecify.annotations.NullMarked
package dev.flypaper.io.parquet;
