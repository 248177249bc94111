package dev.flypaper.data;

import dev.flypaper.data.column.Batch;
import dev.flypaper.data.column.Batches;
import dev.flypaper.data.column.Column;
import dev.flypaper.model.Formulas;
import dev.flypaper.storage.Platform;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.StorageLevels;

/** The values of every expression of some requests, on all the data's rows. */
public final class Table implements AutoCloseable {
    private final Platform platform;
    private final Catalog catalog;
    private final Batches batches;
    private final List<String> warnings;
    private final Formulas formulas;
    private final Runnable release;
    private final long rows;
    private final long bytes;

    /** Computes and caches the batches, so that any fault in them is thrown here. */
    Table(
            Platform platform,
            Catalog catalog,
            Batches batches,
            List<String> warnings,
            Formulas formulas,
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
    public Formulas formulas() {
        return formulas;
    }

    /** All rows as one chunk. */
    public Chunk collect() {
        return new Chunk(catalog, Batch.join(batches.collect(batch -> batch)));
    }

    /** The rows in file order, in chunks of at most {@link Batch#ROWS}. */
    public JavaRDD<Chunk> chunks() {
        Catalog carried = catalog;
        return batches.spread(platform.context()).batches().map(batch -> new Chunk(carried, batch));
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
