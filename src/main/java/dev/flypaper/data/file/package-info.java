/** Internal. Finds, opens and fingerprints data files, on the driver or on executors. */
@NullMarked
package dev.flypaper.data.file;

import org.jspecify.annotations.NullMarked;
