/** Internal. Has Spark SQL type and evaluate the functions that the expression language lacks. */
@NullMarked
package dev.flypaper.data.sql;

import org.jspecify.annotations.NullMarked;
