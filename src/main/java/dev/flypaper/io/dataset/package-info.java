/** Internal. Reads a Spark Dataset. */
@NullMarked
package dev.flypaper.io.dataset;

import org.jspecify.annotations.NullMarked;
