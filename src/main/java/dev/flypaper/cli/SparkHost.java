package dev.flypaper.cli;

import dev.flypaper.api.InputException;
import dev.flypaper.storage.Locations;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Starts Spark on first use: embedded, or as spark-submit has set it up. */
final class SparkHost implements AutoCloseable {
    private final @Nullable String master;
    private final Map<String, String> properties;
    private @Nullable SparkSession spark;
    private boolean owned;

    SparkHost(@Nullable String master, Map<String, String> properties) {
        this.master = master;
        this.properties = properties;
    }

    static boolean isSubmitted() {
        return System.getProperty("spark.master") != null;
    }

    /** A job sent with --files is in the working folder on YARN and Kubernetes. Elsewhere it is read from its source. */
    String locate(String job) {
        if (Locations.isUri(job) || Files.exists(Path.of(job))) {
            return job;
        }
        return Arrays.stream(properties
                        .getOrDefault("spark.files", System.getProperty("spark.files", ""))
                        .split(",", -1))
                .filter(file -> Locations.name(file).equals(job) || file.endsWith("#" + job))
                .map(file -> file.startsWith("file:") ? URI.create(file).getPath() : file.replaceFirst("#.*", ""))
                .findFirst()
                .orElse(job);
    }

    Configuration hadoop() {
        return spark().sparkContext().hadoopConfiguration();
    }

    SparkSession spark() {
        if (spark == null) {
            owned = SparkSession.getDefaultSession().isEmpty();
            spark = owned ? start() : SparkSession.getDefaultSession().get();
        }
        return spark;
    }

    private SparkSession start() {
        SparkConf conf = new SparkConf().setIfMissing("spark.app.name", "flypaper");
        properties.forEach(conf::set);
        if (master != null) {
            conf.setMaster(master);
        }
        if (!isSubmitted()) {
            embed(conf.setIfMissing("spark.master", "local[*]"));
        }
        try {
            return SparkSession.builder().config(conf).getOrCreate();
        } catch (Exception e) { // Spark throws checked exceptions that it does not declare.
            if (e instanceof IllegalArgumentException
                    || String.valueOf(e.getMessage()).toLowerCase(Locale.ROOT).contains("master url")) {
                throw new InputException("Spark refuses --master or --conf: " + e.getMessage(), e);
            }
            throw e;
        }
    }

    private static void embed(SparkConf conf) {
        conf.setIfMissing("spark.ui.enabled", "false").setIfMissing("spark.ui.showConsoleProgress", "false");
        // Spark SQL would otherwise make an empty spark-warehouse in the working folder.
        conf.setIfMissing(
                "spark.sql.warehouse.dir",
                Path.of(System.getProperty("java.io.tmpdir")).toUri().toString());
        String master = conf.get("spark.master");
        if (master.startsWith("local")) {
            conf.setIfMissing("spark.driver.host", "127.0.0.1").setIfMissing("spark.driver.bindAddress", "127.0.0.1");
        }
        if (master.equals("local") || master.startsWith("local[")) {
            // Nothing crosses a network, so there is nothing to bound or to compress.
            conf.setIfMissing("spark.driver.maxResultSize", "0").setIfMissing("spark.broadcast.compress", "false");
        } else {
            conf.setIfMissing("spark.jars", String.join(",", JavaSparkContext.jarOfClass(SparkHost.class)));
        }
    }

    @Override
    public void close() {
        if (spark != null && owned) {
            awaitTasks(spark);
            spark.stop();
        }
    }

    /** After a failure, other tasks may still be ending. Stopped under them, Spark prints their stack traces. */
    private static void awaitTasks(SparkSession spark) {
        for (int tenths = 0; tenths < 100 && !spark.sparkContext().isStopped(); tenths++) {
            if (Arrays.stream(spark.sparkContext().statusTracker().getExecutorInfos())
                    .allMatch(executor -> executor.numRunningTasks() == 0)) {
                return;
            }
            LockSupport.parkNanos(100_000_000);
        }
    }
}
