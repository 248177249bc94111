/** Internal. The contract between the engine and the models, which know nothing of Spark or HOCON. */
@NullMarked
package dev.flypaper.model;

import org.jspecify.annotations.NullMarked;
