/** Internal. The regression table in LaTeX. */
@NullMarked
package dev.flypaper.render.latex;

import org.jspecify.annotations.NullMarked;
