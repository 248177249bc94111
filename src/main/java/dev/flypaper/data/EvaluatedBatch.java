package dev.flypaper.data;

import dev.flypaper.column.Batch;
import dev.flypaper.column.Column;
import java.io.Serializable;

/** Consecutive rows with every expression evaluated and none dropped. A {@link EstimationSample} makes frames of it. */
public final class EvaluatedBatch implements Serializable {
    private static final long serialVersionUID = 1L;

    final SlotIndex catalog;
    final Batch batch;

    EvaluatedBatch(SlotIndex catalog, Batch batch) {
        this.catalog = catalog;
        this.batch = batch;
    }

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
}
