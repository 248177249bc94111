/** Internal. Reads through Spark SQL: a caller's Dataset, ORC and JSON lines. */
@org.jspecify.annotations.NullMarked
package dev.flypaper.io.dataset;
