/** Internal. Weighted rows in blocks, as every model sees them. */
@org.jspecify.annotations.NullMarked
package dev.flypaper.sample;
