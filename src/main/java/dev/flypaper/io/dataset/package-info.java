/** Internal. Reads a Spark Dataset. */
@org.jspecify.annotations.NullMarked
package dev.flypaper.io.dataset;
