/** Internal. The typed expression language: its parser, evaluator and derivatives. It knows nothing of Spark. */
@org.jspecify.annotations.NullMarked
package dev.flypaper.expression;
