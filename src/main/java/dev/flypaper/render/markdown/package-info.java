/** Internal. The regression table in Markdown. */
@NullMarked
package dev.flypaper.render.markdown;

import org.jspecify.annotations.NullMarked;
