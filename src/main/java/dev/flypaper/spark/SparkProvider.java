package dev.flypaper.spark;

import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Spark and its settings. Spark takes seconds to start, so it is asked for only where work needs it. */
public interface SparkProvider {
    /** Starts Spark, or waits for it. */
    SparkSession spark();

    /** Whether Spark has started and not stopped, so that it may hold something to release. */
    boolean isRunning();

    /** A Spark property. */
    Optional<String> setting(String key);

    Configuration hadoop();

    /** Says what the Spark jobs that this thread starts from now on are for, as Spark's UI shows it. */
    void describeJobs(String activity);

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

    /** Whether the driver runs on the cluster, and not where the job was submitted. */
    default boolean isClusterDeployMode() {
        return setting("spark.submit.deployMode").filter("cluster"::equals).isPresent();
    }

    /** A session that is running already. */
    static SparkProvider of(SparkSession session) {
        return new SparkProvider() {
            private @Nullable Configuration hadoop;

            @Override
            public SparkSession spark() {
                return session;
            }

            @Override
            public void describeJobs(String activity) {
                session.sparkContext().setJobDescription("Flypaper: " + activity);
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
            public synchronized Configuration hadoop() {
                if (hadoop == null) {
                    hadoop = isLocal() ? context().hadoopConfiguration() : new BroadcastConfiguration(context());
                }
                return hadoop;
            }
        };
    }
}
