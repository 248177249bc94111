/** Internal. Reads Stata's .dta files, as Stata's "help dta" describes them. */
@NullMarked
package dev.flypaper.io.stata;

import org.jspecify.annotations.NullMarked;
