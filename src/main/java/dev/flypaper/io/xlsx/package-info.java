/** Internal. Walks the cells of .xlsx workbooks, for the reader of text to interpret. */
@org.jspecify.annotations.NullMarked
package dev.flypaper.io.xlsx;
