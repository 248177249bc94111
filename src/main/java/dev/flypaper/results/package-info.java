/** Internal. The output folder: its tables and its run.json. */
@org.jspecify.annotations.NullMarked
package dev.flypaper.results;
