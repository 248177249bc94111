/** Internal. Adapts a user's likelihood of one row to the model contract. */
@org.jspecify.annotations.NullMarked
package dev.flypaper.model.custom;
