/** Internal. Turns files or a Dataset into the numeric columns that specifications need. */
@org.jspecify.annotations.NullMarked
package dev.flypaper.data;
