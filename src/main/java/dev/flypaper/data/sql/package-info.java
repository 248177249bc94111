/** Internal. Has Spark SQL type and evaluate the functions that the expression language lacks. */
@org.jspecify.annotations.NullMarked
package dev.flypaper.data.sql;
