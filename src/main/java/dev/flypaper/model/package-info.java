/** Internal. The contract between the engine and the models, which know nothing of Spark or HOCON. */
@org.jspecify.annotations.NullMarked
package dev.flypaper.model;
