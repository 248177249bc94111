/** Internal. What the console and the documents share: the tables as they are shown, read from the run's tables alone. */
@NullMarked
package dev.flypaper.render;

import org.jspecify.annotations.NullMarked;
