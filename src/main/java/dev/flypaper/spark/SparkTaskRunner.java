package dev.flypaper.spark;

import dev.flypaper.api.InputException;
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
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.spark.network.util.JavaUtils;
import org.apache.spark.util.CollectionAccumulator;

/** Runs a list of tasks as one Spark job. */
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
            return Math.max(
                    1,
                    number(
                            "spark.default.parallelism",
                            threads.lookingAt() ? Integer.parseInt(threads.group(1)) : all));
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

    /** The results in order, with one Spark task for each list of inputs. */
    public <T, R> List<R> run(List<List<T>> inputs, Task<T, R> task, IntConsumer finished) {
        if (inputs.isEmpty()) {
            return List.of();
        }
        CollectionAccumulator<Integer> ended = platform.context().sc().collectionAccumulator();
        List<JavaSerialized<Map.Entry<Integer, List<T>>>> parcels = IntStream.range(0, inputs.size())
                .mapToObj(k -> new JavaSerialized<Map.Entry<Integer, List<T>>>(
                        new AbstractMap.SimpleImmutableEntry<>(k, inputs.get(k))))
                .toList();
        Future<List<JavaSerialized<List<R>>>> job = platform.context()
                .parallelize(parcels, parcels.size())
                .map(parcel -> {
                    List<R> results =
                            parcel.open().getValue().stream().map(task::run).toList();
                    ended.add(parcel.open().getKey());
                    return new JavaSerialized<>(results);
                })
                .collectAsync();
        for (int heard = 0; ; ) {
            Optional<List<JavaSerialized<List<R>>>> results = poll(job);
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
            throw SparkJobException.explain(e);
        } catch (InterruptedException e) {
            job.cancel(true);
            Thread.currentThread().interrupt();
            throw new SparkJobException(e);
        }
    }
}
