/** Internal. The HTML report and the regression table for a paper, made from the tables and run.json alone. */
@NullMarked
package dev.flypaper.render;

import org.jspecify.annotations.NullMarked;
