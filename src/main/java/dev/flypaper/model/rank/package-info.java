/** Internal. Feldstein and Frisch's political and bureaucratic budget models, and the test of one against the other. */
@org.jspecify.annotations.NullMarked
package dev.flypaper.model.rank;
