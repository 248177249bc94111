/** Internal. Reads data that declares its column types: Parquet, Stata and a caller's Dataset. */
@NullMarked
package dev.flypaper.data.typed;

import org.jspecify.annotations.NullMarked;
