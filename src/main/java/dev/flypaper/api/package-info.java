/** Public types that programs use beside {@code Flypaper} and {@code Results}. They stay compatible across releases. */
@org.jspecify.annotations.NullMarked
package dev.flypaper.api;
