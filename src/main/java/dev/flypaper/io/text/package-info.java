/** Internal. Reads text files and sheets, whose layout and column types have to be detected. */
@org.jspecify.annotations.NullMarked
package dev.flypaper.io.text;
