package dev.flypaper.data;

import dev.flypaper.model.DataRequirements;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * What one specification asks of the data.
 *
 * @param where the condition that its rows meet, if any
 */
public record ColumnRequest(@Nullable String where, DataRequirements needs) implements Serializable {}
