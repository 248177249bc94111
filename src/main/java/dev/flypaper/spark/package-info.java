/** Internal. Spark's session, and the running of tasks on it. */
@org.jspecify.annotations.NullMarked
package dev.flypaper.spark;
