/** Internal. What is said to the user: notices, faults of storage, and the wording that they share. */
@NullMarked
package dev.flypaper.message;

import org.jspecify.annotations.NullMarked;
