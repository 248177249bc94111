package dev.flypaper.engine;

import dev.flypaper.storage.Parcel;
import java.io.Serializable;
import java.util.AbstractMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.CollectionAccumulator;

/** Runs a list of tasks as one Spark job. */
public final class Cluster {
    private static final long POLL_MILLISECONDS = 200;

    private final JavaSparkContext context;

    /** A task's work, given its number. */
    @FunctionalInterface
    public interface Task<T, R> extends Serializable {
        R run(T input);
    }

    public Cluster(SparkSession spark) {
        context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    }

    JavaSparkContext context() {
        return context;
    }

    /** The cores that the cluster has, or may grow to. */
    public int cores() {
        SparkConf conf = context.getConf();
        boolean elastic = conf.getBoolean("spark.dynamicAllocation.enabled", false);
        long executors = conf.getInt(elastic ? "spark.dynamicAllocation.maxExecutors" : "spark.executor.instances", 0);
        long asked = context.isLocal() ? 0 : Math.min(100_000, executors * conf.getInt("spark.executor.cores", 1));
        return (int) Math.max(context.defaultParallelism(), asked);
    }

    /** Deals items into at most this many tasks for each core, in runs. */
    public <T> List<List<T>> deal(List<T> items, int tasksPerCore) {
        int tasks = Math.min(items.size(), tasksPerCore * cores());
        return IntStream.range(0, tasks)
                .mapToObj(k -> List.copyOf(items.subList(
                        (int) ((long) k * items.size() / tasks), (int) ((k + 1L) * items.size() / tasks))))
                .toList();
    }

    /** The results in order, with one Spark task for each list of inputs. */
    public <T, R> List<R> run(List<List<T>> inputs, Task<T, R> task, IntConsumer finished) {
        if (inputs.isEmpty()) {
            return List.of();
        }
        CollectionAccumulator<Integer> ended = context.sc().collectionAccumulator();
        List<Parcel<Map.Entry<Integer, List<T>>>> parcels = IntStream.range(0, inputs.size())
                .mapToObj(k -> new Parcel<Map.Entry<Integer, List<T>>>(
                        new AbstractMap.SimpleImmutableEntry<>(k, inputs.get(k))))
                .toList();
        Future<List<Parcel<List<R>>>> job = context.parallelize(parcels, parcels.size())
                .map(parcel -> {
                    List<R> results =
                            parcel.open().getValue().stream().map(task::run).toList();
                    ended.add(parcel.open().getKey());
                    return new Parcel<>(results);
                })
                .collectAsync();
        for (int heard = 0; ; ) {
            Optional<List<Parcel<List<R>>>> results = poll(job);
            List<Integer> numbers = ended.value();
            numbers.subList(heard, numbers.size()).forEach(finished::accept);
            heard = numbers.size();
            if (results.isPresent()) {
                return results.get().stream()
                        .flatMap(parcel -> parcel.open().stream())
                        .toList();
            }
        }
    }

    private static <T> Optional<T> poll(Future<T> job) {
        try {
            return Optional.of(job.get(POLL_MILLISECONDS, TimeUnit.MILLISECONDS));
        } catch (TimeoutException stillRunning) {
            return Optional.empty();
        } catch (ExecutionException e) {
            throw ClusterException.explain(e);
        } catch (InterruptedException e) {
            job.cancel(true);
            Thread.currentThread().interrupt();
            throw new ClusterException(e);
        }
    }
}
