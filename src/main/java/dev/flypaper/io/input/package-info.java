/**
 * Internal. Finds, opens and fingerprints data files, on the driver or on executors. Text, workbooks, Stata and Parquet
 * have readers of our own: they name the exact line of a fault, and halve a small job's time by not starting Spark SQL.
 */
@org.jspecify.annotations.NullMarked
package dev.flypaper.io.input;
