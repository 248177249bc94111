/** Internal. The typed expression language: its parser, evaluator and derivatives. It knows nothing of Spark. */
@NullMarked
package dev.flypaper.expression;

import org.jspecify.annotations.NullMarked;
