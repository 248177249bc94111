package dev.flypaper.spark;

import dev.flypaper.api.InputException;
import java.io.Serializable;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.network.util.JavaUtils;
import org.apache.spark.util.CollectionAccumulator;

/** Runs tasks as one Spark job. A task's fault of input or storage is thrown as itself, not inside Spark's exceptions. */
public final class SparkTaskRunner {
    /** Broadcast rows are held about twice more, as laid out and as weighted, so they may take this share of a heap. */
    private static final int HEAP_SHARE = 8;

    private static final long POLL_MILLISECONDS = 200;

    private static final Pattern LOCAL_THREADS = Pattern.compile("local\\[(\\d{1,6})");

    private final SparkProvider platform;

    /** The work on one input. */
    @FunctionalInterface
    public interface Task<T, R> extends Serializable {
        R run(T input);
    }

    public SparkTaskRunner(SparkProvider platform) {
        this.platform = platform;
    }

    public SparkProvider platform() {
        return platform;
    }

    /** The cores that the cluster has, or may grow to. */
    public int cores() {
        if (platform.isLocal()) {
            Matcher threads = LOCAL_THREADS.matcher(platform.master());
            int all =
                    platform.master().equals("local") ? 1 : Runtime.getRuntime().availableProcessors();
            int local = threads.lookingAt() ? Integer.parseInt(threads.group(1)) : all;
            return Math.max(1, number("spark.default.parallelism", local));
        }
        boolean elastic = platform.setting("spark.dynamicAllocation.enabled")
                .filter(Boolean::parseBoolean)
                .isPresent();
        long executors = number(elastic ? "spark.dynamicAllocation.maxExecutors" : "spark.executor.instances", 0);
        return (int) Math.max(
                platform.context().defaultParallelism(),
                Math.min(100_000, executors * number("spark.executor.cores", 1)));
    }

    /** The most bytes of rows that every JVM can hold, and the driver can collect. */
    public long broadcastLimit() {
        long heap = Math.min(
                Runtime.getRuntime().maxMemory(), platform.isLocal() ? Long.MAX_VALUE : bytes("spark.executor.memory"));
        long results = bytes("spark.driver.maxResultSize");
        return Math.min(heap / HEAP_SHARE, results > 0 ? results / 4 * 3 : Long.MAX_VALUE);
    }

    private int number(String key, int fallback) {
        return platform.setting(key)
                .filter(text -> text.matches("\\d{1,9}"))
                .map(Integer::valueOf)
                .orElse(fallback);
    }

    /** Both sizes that are read here default to a gigabyte. */
    private long bytes(String key) {
        try {
            return JavaUtils.byteStringAsMb(platform.setting(key).orElse("1g")) << 20;
        } catch (NumberFormatException e) {
            throw new InputException(key + " must be a size, such as 4g.", e);
        }
    }

    /** Deals items into at most this many tasks for each core, in runs. */
    public <T> List<List<T>> deal(List<T> items, int tasksPerCore) {
        int tasks = Math.min(items.size(), tasksPerCore * cores());
        return IntStream.range(0, tasks)
                .mapToObj(k -> List.copyOf(items.subList(
                        (int) ((long) k * items.size() / tasks), (int) ((k + 1L) * items.size() / tasks))))
                .toList();
    }

    /** The results in order, with one Spark task for each list of inputs. Each task is reported by its place as it ends. */
    public <T, R> List<R> run(List<List<T>> inputs, Task<T, R> task, IntConsumer finished) {
        if (inputs.isEmpty()) {
            return List.of();
        }
        CollectionAccumulator<Integer> ended = platform.context().sc().collectionAccumulator();
        JavaRDD<JavaSerialized<List<R>>> results = parallelize(inputs).map(list -> {
            List<R> done = list.open().stream().map(task::run).toList();
            ended.add(TaskContext.getPartitionId());
            return new JavaSerialized<>(done);
        });
        AtomicInteger heard = new AtomicInteger();
        Runnable report = () -> ended.value().stream().skip(heard.get()).forEach(place -> {
            heard.incrementAndGet();
            finished.accept(place);
        });
        return await(results, report).stream().flatMap(List::stream).toList();
    }

    /** An RDD with one item in each partition. */
    public <T> JavaRDD<JavaSerialized<T>> parallelize(List<T> items) {
        return platform.context()
                .parallelize(items.stream().map(JavaSerialized::new).toList(), Math.max(1, items.size()));
    }

    /** A result for each element, in order. */
    public static <T, R> List<R> collect(JavaRDD<T> inputs, Task<T, R> task) {
        return await(inputs.map(input -> new JavaSerialized<>(task.run(input))), () -> {});
    }

    private static <R> List<R> await(JavaRDD<JavaSerialized<R>> results, Runnable meanwhile) {
        Future<List<JavaSerialized<R>>> job = results.collectAsync();
        while (true) {
            try {
                List<JavaSerialized<R>> done = job.get(POLL_MILLISECONDS, TimeUnit.MILLISECONDS);
                meanwhile.run();
                return done.stream().map(JavaSerialized::open).toList();
            } catch (TimeoutException stillRunning) {
                meanwhile.run();
            } catch (ExecutionException e) {
                throw SparkJobException.explain(e);
            } catch (InterruptedException e) {
                job.cancel(true);
                Thread.currentThread().interrupt();
                throw new SparkJobException(e);
            }
        }
    }
}
