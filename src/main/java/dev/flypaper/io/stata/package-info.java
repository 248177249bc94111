/** Internal. Reads Stata's .dta files, as Stata's "help dta" describes them. */
@org.jspecify.annotations.NullMarked
package dev.flypaper.io.stata;
