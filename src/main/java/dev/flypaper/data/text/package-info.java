/** Internal. Reads text files and sheets, whose layout and column types have to be detected. */
@NullMarked
package dev.flypaper.data.text;

import org.jspecify.annotations.NullMarked;
