package dev.flypaper.data;

import dev.flypaper.model.Needs;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * What one specification asks of the data.
 *
 * @param where the condition that its rows meet, if any
 */
public record Request(@Nullable String where, Needs needs) implements Serializable {}
