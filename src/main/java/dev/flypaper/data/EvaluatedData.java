package dev.flypaper.data;

import dev.flypaper.column.Batch;
import dev.flypaper.column.Column;
import dev.flypaper.design.RegressorDerivatives;
import dev.flypaper.spark.Batches;
import dev.flypaper.spark.SparkProvider;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.StorageLevels;

/** The values of every expression of some requests, on all the data's rows. */
public final class EvaluatedData implements AutoCloseable {
    private final SparkProvider platform;
    private final SlotIndex catalog;
    private final Batches batches;
    private final List<String> warnings;
    private final RegressorDerivatives formulas;
    private final Runnable release;
    private final long rows;
    private final long bytes;

    /** Computes and caches the batches, so that any fault in them is thrown here. */
    EvaluatedData(
            SparkProvider platform,
            SlotIndex catalog,
            Batches batches,
            List<String> warnings,
            RegressorDerivatives formulas,
            Runnable release) {
        this.platform = platform;
        this.catalog = catalog;
        this.batches = batches;
        this.warnings = warnings;
        this.formulas = formulas;
        this.release = release;
        if (batches instanceof Batches.Spread spread) {
            spread.batches().persist(StorageLevels.MEMORY_AND_DISK);
        }
        List<long[]> sizes;
        try {
            sizes = batches.collect(batch -> new long[] {
                batch.size(), batch.columns().stream().mapToLong(Column::bytes).sum()
            });
        } catch (RuntimeException e) {
            close();
            throw e;
        }
        rows = sizes.stream().mapToLong(size -> size[0]).sum();
        bytes = sizes.stream().mapToLong(size -> size[1]).sum();
    }

    /** Before any is dropped. */
    public long rows() {
        return rows;
    }

    /** About how much memory the result of {@link #collect} takes. */
    public long bytes() {
        return bytes;
    }

    /** Of the data as a whole, and of the columns used. */
    public List<String> warnings() {
        return warnings;
    }

    /** For the driver only, from any thread. */
    public RegressorDerivatives formulas() {
        return formulas;
    }

    /** All rows as one chunk. */
    public EvaluatedBatch collect() {
        return new EvaluatedBatch(catalog, Batch.join(batches.collect(batch -> batch)));
    }

    /** The rows in file order, in chunks of at most {@link Batch#ROWS}. */
    public JavaRDD<EvaluatedBatch> chunks() {
        SlotIndex carried = catalog;
        return batches.spread(platform.context()).batches().map(batch -> new EvaluatedBatch(carried, batch));
    }

    @Override
    public void close() {
        if (platform.isRunning()) {
            if (batches instanceof Batches.Spread spread) {
                spread.batches().unpersist(false);
            }
            release.run();
        }
    }
}
