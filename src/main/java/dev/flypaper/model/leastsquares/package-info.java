/** Internal. What the least-squares models share. */
@NullMarked
package dev.flypaper.model.leastsquares;

import org.jspecify.annotations.NullMarked;
