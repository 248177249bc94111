/** Internal. The report as one HTML file. */
@NullMarked
package dev.flypaper.render.html;

import org.jspecify.annotations.NullMarked;
