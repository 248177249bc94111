package dev.flypaper.engine.backend;

import dev.flypaper.data.EvaluatedBatch;
import dev.flypaper.data.EvaluatedData;
import dev.flypaper.spark.JavaSerialized;
import dev.flypaper.spark.Shuffles;
import dev.flypaper.spark.SparkTaskRunner;
import java.io.Serializable;
import java.util.Arrays;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/** Blocks of rows in an RDD, each with its place in the data. A partition holds consecutive blocks. */
record NumberedBlocks<B>(JavaRDD<JavaSerialized<Numbered<B>>> rdd) {
    /**
     * A block and its number, from 0.
     *
     * @param block empty if none of its rows is in the sample
     */
    record Numbered<B>(int number, @Nullable B block) implements Serializable {}

    /** A change that may leave a block out. */
    @FunctionalInterface
    interface Change<B, C> extends Serializable {
        @Nullable
        C of(B block);
    }

    /** Numbers a table's batches, and deals them out anew if they are in too few partitions for the cores. */
    static NumberedBlocks<EvaluatedBatch> of(EvaluatedData table, int cores) {
        long[] firstRows = table.firstRows();
        JavaRDD<JavaSerialized<Numbered<EvaluatedBatch>>> numbered = table.chunks()
                .map(batch ->
                        new JavaSerialized<>(new Numbered<>(Arrays.binarySearch(firstRows, batch.firstRow()), batch)));
        int blocks = firstRows.length;
        int wanted = Math.min(blocks, cores);
        return new NumberedBlocks<>(
                wanted <= numbered.getNumPartitions()
                        ? numbered
                        : Shuffles.partitionBy(numbered, wanted, each ->
                                (int) ((long) each.open().number() * wanted / blocks)));
    }

    /** Computes them now, and keeps them. */
    NumberedBlocks<B> cached(StorageLevel level) {
        rdd.persist(level);
        try {
            SparkTaskRunner.collect(rdd, each -> each.open().number());
        } catch (RuntimeException e) {
            rdd.unpersist(false);
            throw e;
        }
        return this;
    }

    <C> NumberedBlocks<C> map(Change<B, C> change) {
        return new NumberedBlocks<>(rdd.map(each -> {
            B block = each.open().block();
            return new JavaSerialized<>(new Numbered<C>(each.open().number(), block == null ? null : change.of(block)));
        }));
    }
}
