/** Internal. What the least-squares models share. */
@org.jspecify.annotations.NullMarked
package dev.flypaper.model.leastsquares;
