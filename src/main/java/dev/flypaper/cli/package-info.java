/** Internal. The commands, and what they print. */
@org.jspecify.annotations.NullMarked
package dev.flypaper.cli;
