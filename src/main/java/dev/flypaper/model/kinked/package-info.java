/** Internal. Demand under a piecewise-linear budget, after Burtless and Hausman (1978) and Moffitt (1983). */
@org.jspecify.annotations.NullMarked
package dev.flypaper.model.kinked;
