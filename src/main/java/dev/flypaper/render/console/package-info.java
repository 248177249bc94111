/** Internal. The results and warnings as plain text. */
@org.jspecify.annotations.NullMarked
package dev.flypaper.render.console;
