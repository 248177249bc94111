/** Internal. Feldstein and Frisch's political and bureaucratic budget models, and the test of one against the other. */
@NullMarked
package dev.flypaper.model.rank;

import org.jspecify.annotations.NullMarked;
