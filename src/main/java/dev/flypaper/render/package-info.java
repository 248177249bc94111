/** Internal. What the console and the documents share: the tables as they are shown, read from the run's tables alone. */
@org.jspecify.annotations.NullMarked
package dev.flypaper.render;
