package dev.flypaper.spark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flypaper.TestSpark;
import dev.flypaper.io.Folder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How Spark's settings are read. The expected values follow Spark's page on configuration. */
class SparkTaskRunnerTest {
    /** The shared session, which has two cores, under other settings. */
    private record Configured(Map<String, String> settings) implements SparkProvider {
        @Override
        public SparkSession spark() {
            return TestSpark.session();
        }

        @Override
        public boolean isRunning() {
            return true;
        }

        @Override
        public Optional<String> setting(String key) {
            return Optional.ofNullable(settings.get(key.replaceFirst("^spark\\.", "")));
        }

        @Override
        public Configuration hadoop() {
            return new Configuration(false);
        }

        @Override
        public void describeJobs(String activity) {}
    }

    private static SparkTaskRunner runner(String settings) {
        return new SparkTaskRunner(new Configured(Arrays.stream(settings.split(" ", -1))
                .map(pair -> pair.split("=", 2))
                .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]))));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            master=local[8] task.cpus=4 | 2 | 2
            master=yarn executor.instances=10 executor.cores=5 task.cpus=2 | 20 | 20
            master=yarn dynamicAllocation.enabled=true dynamicAllocation.maxExecutors=10000 | 2 | 10000
            master=yarn dynamicAllocation.enabled=true default.parallelism=800 executor.cores=4 | 1 | 1
            """)
    void aCeilingOfExecutorsIsNotTakenForTheCoresAtHand(String settings, int cores, int most) {
        assertThat(runner(settings).cores()).isEqualTo(cores);
        assertThat(runner(settings).mostCores()).isEqualTo(most);
    }

    @Test
    void aSizeWithNoUnitIsInBytesForResultsAndInMegabytesForAnExecutor() {
        assertThat(runner("master=yarn driver.maxResultSize=4000000").broadcastLimit())
                .isEqualTo(3_000_000);
        assertThat(runner("master=yarn executor.memory=64").broadcastLimit()).isEqualTo(8 << 20);
    }

    @Test
    void aTaskCarriesNeitherHadoopsSettingsNorItsKeys() {
        Configuration session = TestSpark.session().sparkContext().hadoopConfiguration();
        session.set("fs.s3a.secret.key", "dummy-secret");
        try {
            Folder folder = new Folder(
                    "s3a://bucket/out",
                    new BroadcastConfiguration(TestSpark.runner().platform().context()));
            assertThat(new String(SerializationUtils.serialize(folder), StandardCharsets.ISO_8859_1))
                    .doesNotContain("dummy-secret")
                    .hasSizeLessThan(4000);
        } finally {
            session.unset("fs.s3a.secret.key");
        }
    }
}
