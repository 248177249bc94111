/** Internal. The regression table for a paper, in LaTeX and in Markdown. */
@org.jspecify.annotations.NullMarked
package dev.flypaper.render.paper;
