/** Internal. McGuire's split of grants into an income effect and a price effect. */
@org.jspecify.annotations.NullMarked
package dev.flypaper.model.fungibility;
