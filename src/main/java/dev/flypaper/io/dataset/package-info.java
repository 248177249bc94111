/** Internal. Reads through Spark SQL: a caller's Dataset, ORC and JSON lines. */
@NullMarked
package dev.flypaper.io.dataset;

import org.jspecify.annotations.NullMarked;
