package dev.flypaper.cli;

import dev.flypaper.api.InputException;
import dev.flypaper.io.Locations;
import dev.flypaper.spark.SparkProvider;
import java.net.URI;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.locks.LockSupport;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Starts Spark when it is needed: embedded, or as spark-submit has set it up. */
final class SparkHost implements SparkProvider, AutoCloseable {
    private static final String FOR_HADOOP = "spark.hadoop.";

    private final Map<String, String> settings = new HashMap<>();
    private volatile @Nullable CompletableFuture<SparkSession> spark;
    private @Nullable Configuration hadoop;
    private volatile boolean owned;

    SparkHost(@Nullable String master, Map<String, String> properties) {
        // spark-submit passes its settings as system properties.
        System.getProperties().stringPropertyNames().stream()
                .filter(key -> key.startsWith("spark."))
                .forEach(key -> settings.put(key, System.getProperty(key, "")));
        settings.putAll(properties);
        settings.put("spark.master", master != null ? master : settings.getOrDefault("spark.master", "local[*]"));
        settings.putIfAbsent("spark.app.name", "flypaper");
        if (!isSubmitted()) {
            embed();
        }
    }

    static boolean isSubmitted() {
        return System.getProperty("spark.master") != null;
    }

    private void embed() {
        settings.putIfAbsent("spark.ui.enabled", "false");
        settings.putIfAbsent("spark.ui.showConsoleProgress", "false");
        // Spark SQL would otherwise make an empty spark-warehouse in the working folder.
        settings.putIfAbsent(
                "spark.sql.warehouse.dir",
                Path.of(System.getProperty("java.io.tmpdir", ".")).toUri().toString());
        if (master().startsWith("local")) {
            settings.putIfAbsent("spark.driver.host", "127.0.0.1");
            settings.putIfAbsent("spark.driver.bindAddress", "127.0.0.1");
        }
        if (isLocal()) {
            // Nothing crosses a network, so there is nothing to bound or to compress.
            settings.putIfAbsent("spark.driver.maxResultSize", "0");
            settings.putIfAbsent("spark.broadcast.compress", "false");
        } else {
            URL jar = SparkHost.class.getProtectionDomain().getCodeSource().getLocation();
            settings.putIfAbsent("spark.jars", jar.toString());
        }
    }

    /** A job sent with --files is in the working folder on YARN and Kubernetes. Elsewhere it is read from its source. */
    String locate(String job) {
        if (Locations.isUri(job) || Files.exists(Path.of(job))) {
            return job;
        }
        return Arrays.stream(setting("spark.files").orElse("").split(",", -1))
                .filter(file -> Locations.name(file).equals(job) || file.endsWith("#" + job))
                .map(file -> file.startsWith("file:") ? URI.create(file).getPath() : file.replaceFirst("#.*", ""))
                .findFirst()
                .orElse(job);
    }

    @Override
    public Optional<String> setting(String key) {
        return Optional.ofNullable(settings.get(key));
    }

    /** A cluster manager may add settings of its own, but those of a local master are known without starting it. */
    @Override
    public Configuration hadoop() {
        return isLocal() ? plainHadoop() : spark().sparkContext().hadoopConfiguration();
    }

    synchronized Configuration plainHadoop() {
        if (hadoop == null) {
            hadoop = new Configuration();
            for (Map.Entry<String, String> setting : settings.entrySet()) {
                if (setting.getKey().startsWith(FOR_HADOOP)) {
                    hadoop.set(setting.getKey().substring(FOR_HADOOP.length()), setting.getValue());
                }
            }
        }
        return hadoop;
    }

    /** Lets Spark start on another thread, while this one reads the data. */
    synchronized void startSoon() {
        if (spark == null) {
            // If two threads set logging up at once, it complains on standard error.
            LoggerFactory.getILoggerFactory();
            spark = CompletableFuture.supplyAsync(this::start, task -> new Thread(task, "flypaper-spark").start());
        }
    }

    @Override
    public SparkSession spark() {
        startSoon();
        try {
            return Objects.requireNonNull(spark).join();
        } catch (CompletionException e) {
            Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
            if (cause instanceof IllegalArgumentException
                    || String.valueOf(cause.getMessage())
                            .toLowerCase(Locale.ROOT)
                            .contains("master url")) {
                throw new InputException("Spark refuses --master or --conf: " + cause.getMessage(), e);
            }
            throw e;
        }
    }

    @Override
    public synchronized boolean isRunning() {
        return spark != null
                && spark.isDone()
                && !spark.isCompletedExceptionally()
                && !spark.join().sparkContext().isStopped();
    }

    private SparkSession start() {
        if (SparkSession.getDefaultSession().isDefined()) {
            return SparkSession.getDefaultSession().get();
        }
        owned = true;
        SparkConf conf = new SparkConf();
        settings.forEach(conf::set);
        return SparkSession.builder().config(conf).getOrCreate();
    }

    @Override
    public synchronized void close() {
        if (spark != null && spark.handle((session, failure) -> failure == null).join() && owned) {
            awaitTasks(spark.join());
            spark.join().stop();
        }
    }

    /** After a failure, other tasks may still be ending. Stopped under them, Spark prints their stack traces. */
    private static void awaitTasks(SparkSession spark) {
        for (int waits = 0; waits < 1000 && !spark.sparkContext().isStopped(); waits++) {
            if (Arrays.stream(spark.sparkContext().statusTracker().getExecutorInfos())
                    .allMatch(executor -> executor.numRunningTasks() == 0)) {
                return;
            }
            LockSupport.parkNanos(10_000_000);
        }
    }
}
