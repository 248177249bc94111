package dev.flypaper.spark;

import dev.flypaper.column.Batch;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

/** All the data's rows in file order: either on the driver, or as an RDD. */
public sealed interface Batches {
    /** The most values that the driver computes and holds by itself. */
    long MOST_VALUES_HERE = 20_000_000;

    /** A change that may run on an executor. */
    interface Change<R> extends java.util.function.Function<Batch, R>, Serializable {}

    Batches map(Change<Batch> change);

    /** A result for each batch, in order. */
    <R> List<R> collect(Change<R> change);

    /** These batches as an RDD. */
    Spread spread(JavaSparkContext context);

    /** Changes a partition's batches one at a time, as they are asked for. */
    static Iterator<Batch> lazily(Iterator<Batch> batches, UnaryOperator<Batch> change) {
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                return batches.hasNext();
            }

            @Override
            public Batch next() {
                return change.apply(batches.next());
            }
        };
    }

    /** Batches held on the driver. */
    record Here(List<Batch> batches) implements Batches {
        @Override
        public Spread spread(JavaSparkContext context) {
            return new Spread(context.parallelize(batches, batches.size()));
        }

        @Override
        public Batches map(Change<Batch> change) {
            return new Here(collect(change));
        }

        @Override
        public <R> List<R> collect(Change<R> change) {
            return batches.stream().map(change).toList();
        }
    }

    /** Batches that executors compute. */
    record Spread(JavaRDD<Batch> batches) implements Batches {
        @Override
        public Spread spread(JavaSparkContext context) {
            return this;
        }

        @Override
        public Batches map(Change<Batch> change) {
            return new Spread(batches.map(change::apply));
        }

        @Override
        public <R> List<R> collect(Change<R> change) {
            return SparkTaskRunner.collect(batches, change::apply);
        }
    }
}
