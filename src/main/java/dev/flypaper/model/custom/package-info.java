/** Internal. Adapts a user's likelihood of one row to the model contract. */
@NullMarked
package dev.flypaper.model.custom;

import org.jspecify.annotations.NullMarked;
