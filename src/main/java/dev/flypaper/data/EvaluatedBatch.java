package dev.flypaper.data;

import dev.flypaper.column.Batch;
import dev.flypaper.column.Column;
import java.io.Serializable;

/** Consecutive rows with every expression evaluated and none dropped. An {@link EstimationSample} makes frames of it. */
public record EvaluatedBatch(SlotIndex slots, Batch batch) implements Serializable {
    /** The first row's place in the data, from 1. */
    public long firstRow() {
        return batch.firstRow();
    }

    public int size() {
        return batch.size();
    }

    Column column(int slot) {
        return batch.columns().get(slot);
    }

    Column column(String expression) {
        return column(slots.entry(expression).slot());
    }
}
