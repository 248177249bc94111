/** Internal. One run from a bound job to a finished folder, as the command line and the API share it. */
@org.jspecify.annotations.NullMarked
package dev.flypaper.run;
