/** Internal. Spark's session, and the running of tasks on it. */
@NullMarked
package dev.flypaper.spark;

import org.jspecify.annotations.NullMarked;
