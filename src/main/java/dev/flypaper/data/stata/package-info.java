/** Internal. Reads Stata's .dta files, as Stata's "help dta" describes them. */
@NullMarked
package dev.flypaper.data.stata;

import org.jspecify.annotations.NullMarked;
