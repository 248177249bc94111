/** Internal. The output folder: its tables and its run.json. */
@NullMarked
package dev.flypaper.results;

import org.jspecify.annotations.NullMarked;
