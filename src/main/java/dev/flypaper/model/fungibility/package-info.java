/** Internal. McGuire's split of grants into an income effect and a price effect. */
@NullMarked
package dev.flypaper.model.fungibility;

import org.jspecify.annotations.NullMarked;
