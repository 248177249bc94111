/** Internal. Walks the cells of .xlsx workbooks, for the reader of text to interpret. */
@NullMarked
package dev.flypaper.io.xlsx;

import org.jspecify.annotations.NullMarked;
