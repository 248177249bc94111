/** Public types that programs use beside {@code Flypaper} and {@code Results}. They stay compatible across releases. */
@NullMarked
package dev.flypaper.api;

import org.jspecify.annotations.NullMarked;
