/** Internal. Parses, differentiates and evaluates a job's expressions. */
@NullMarked
package dev.flypaper.expression;

import org.jspecify.annotations.NullMarked;
