package dev.flypaper.engine;

import dev.flypaper.message.Notice;

/**
 * A term whose column was left out of the design.
 *
 * @param before the place of the term that it would have preceded
 */
public record OmittedTerm(String name, int before, Notice note) {}
