/** Internal. One run from a bound job to a finished folder, as the command line and the API share it. */
@NullMarked
package dev.flypaper.run;

import org.jspecify.annotations.NullMarked;
