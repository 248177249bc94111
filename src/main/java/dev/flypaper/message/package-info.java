/** Internal. What is said to the user: notices, faults of storage, and the wording that they share. */
@org.jspecify.annotations.NullMarked
package dev.flypaper.message;
