package dev.flypaper;

import dev.flypaper.spark.SparkProvider;
import dev.flypaper.spark.SparkTaskRunner;
import java.nio.file.Path;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeoutException;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.sql.SparkSession;

/** The one Spark session that all tests share. No test may stop it. */
public final class TestSpark {
    private static final SparkSession SESSION = start();

    private TestSpark() {}

    public static SparkSession session() {
        return SESSION;
    }

    public static SparkTaskRunner runner() {
        return new SparkTaskRunner(SparkProvider.of(SESSION));
    }

    /** The description of each Spark job that some work starts. */
    public static List<String> jobsOf(Runnable work) {
        Queue<String> descriptions = new ConcurrentLinkedQueue<>();
        SparkListener listener = new SparkListener() {
            @Override
            public void onJobStart(SparkListenerJobStart job) {
                descriptions.add(job.properties().getProperty("spark.job.description", ""));
            }
        };
        SESSION.sparkContext().setJobDescription(null);
        awaitListeners();
        SESSION.sparkContext().addSparkListener(listener);
        try {
            work.run();
            awaitListeners();
            return List.copyOf(descriptions);
        } finally {
            SESSION.sparkContext().removeSparkListener(listener);
        }
    }

    private static void awaitListeners() {
        try {
            SESSION.sparkContext().listenerBus().waitUntilEmpty();
        } catch (TimeoutException e) {
            throw new AssertionError(e);
        }
    }

    private static SparkSession start() {
        return SparkSession.builder()
                .master("local[2]")
                .appName("flypaper-tests")
                .config("spark.driver.host", "127.0.0.1")
                .config("spark.driver.bindAddress", "127.0.0.1")
                .config("spark.ui.enabled", "false")
                .config("spark.ui.showConsoleProgress", "false")
                .config("spark.sql.shuffle.partitions", "2")
                .config(
                        "spark.sql.warehouse.dir",
                        Path.of("target", "warehouse").toUri().toString())
                .getOrCreate();
    }
}
