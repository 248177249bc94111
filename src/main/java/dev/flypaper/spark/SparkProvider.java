package dev.flypaper.spark;

import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;

/** Spark and its settings. Spark takes seconds to start, so it is asked for only where work needs it. */
public interface SparkProvider {
    /** Starts Spark, or waits for it. */
    SparkSession spark();

    /** Whether Spark has started and not stopped, so that it may hold something to release. */
    boolean isRunning();

    /** A Spark property. */
    Optional<String> setting(String key);

    Configuration hadoop();

    default JavaSparkContext context() {
        return JavaSparkContext.fromSparkContext(spark().sparkContext());
    }

    default String master() {
        return setting("spark.master").orElseThrow();
    }

    /** Whether tasks run in this JVM. */
    default boolean isLocal() {
        return master().equals("local") || master().startsWith("local[");
    }

    /** A session that is running already. */
    static SparkProvider of(SparkSession session) {
        return new SparkProvider() {
            @Override
            public SparkSession spark() {
                return session;
            }

            @Override
            public boolean isRunning() {
                return !session.sparkContext().isStopped();
            }

            @Override
            public Optional<String> setting(String key) {
                SparkConf conf = context().getConf();
                return conf.contains(key) ? Optional.of(conf.get(key)) : Optional.empty();
            }

            @Override
            public Configuration hadoop() {
                return session.sparkContext().hadoopConfiguration();
            }
        };
    }
}
