/** Internal. Reads text files and sheets, whose layout and column types have to be detected. */
@NullMarked
package dev.flypaper.io.text;

import org.jspecify.annotations.NullMarked;
