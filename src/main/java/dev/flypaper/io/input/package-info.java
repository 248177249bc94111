/** Internal. Finds, opens and fingerprints data files, on the driver or on executors. */
@NullMarked
package dev.flypaper.io.input;

import org.jspecify.annotations.NullMarked;
