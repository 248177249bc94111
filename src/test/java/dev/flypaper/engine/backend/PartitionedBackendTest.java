package dev.flypaper.engine.backend;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flypaper.Outcome;
import dev.flypaper.TestSpark;
import dev.flypaper.Workbench;
import dev.flypaper.column.Batch;
import dev.flypaper.data.DataSource;
import dev.flypaper.engine.PreparedJob;
import dev.flypaper.job.Job;
import dev.flypaper.job.JobText;
import dev.flypaper.model.Estimator;
import dev.flypaper.model.Models;
import dev.flypaper.sample.Blocks;
import dev.flypaper.spark.JavaSerialized;
import dev.flypaper.spark.SparkTaskRunner;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PartitionedBackendTest {
    @TempDir
    Path scratch;

    /** Joining text shows the whole tree of additions, which sums of doubles would show only in their last bits. */
    @ParameterizedTest
    @ValueSource(ints = {1, 3, 11})
    void answersAreJoinedInOneTreeHoweverTheBlocksArePartitioned(int partitions) {
        List<JavaSerialized<NumberedBlocks.Numbered<String>>> blocks = IntStream.range(0, 11)
                .mapToObj(k -> new JavaSerialized<>(new NumberedBlocks.Numbered<>(k, k == 5 ? null : "" + k)))
                .toList();
        JavaSparkContext context = TestSpark.runner().platform().context();
        Blocks<String> rows =
                new AggregationBarrier<>(new NumberedBlocks<>(context.parallelize(blocks, partitions))).blocks();
        assertThat(rows.<String>reduce(block -> block, (a, b) -> "(" + a + " " + b + ")"))
                .isEqualTo("(((((0 1) (2 3)) (4 (6 7))) (8 9)) 10)");
    }

    @Test
    void aKinkedSearchSharesItsPassesAndFindsWhatItDoesOnBroadcastRows() {
        Workbench bench = new Workbench(scratch);
        Path job = Path.of("jobs/afdc.conf");
        String scheme = "bootstrap { scheme = poisson, replicates = 8 }";
        Path out = scratch.resolve("partitioned");
        List<String> jobs =
                TestSpark.jobsOf(() -> bench.run(job, out, "--set", scheme, "--set", "engine.mode = partitioned")
                        .ok());
        assertThat(jobs).hasSizeLessThan(262).allMatch(description -> description.startsWith("Flypaper: "));
        assertThat(Outcome.of(out).everything())
                .isEqualTo(bench.run(job, scratch.resolve("broadcast"), "--set", scheme)
                        .ok()
                        .everything());
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "grid.bootstrap.seed = [1, 2]"})
    void rowsInOnePartitionAreSpreadOverTheCoresAndHeldInMemoryOnce(String grid) {
        SparkTaskRunner runner = TestSpark.runner();
        Dataset<Row> rows =
                TestSpark.session().range(0, 4 * Batch.ROWS, 1, 1).selectExpr("sin(id) as y", "cos(id) as x");
        String text =
                "model { type = linear, outcome = y, x = [x] }, bootstrap.scheme = poisson, engine.mode = partitioned\n"
                        + grid;
        Job job = Job.read(new JobText("", "/", text, List.of(), name -> ""), Models::read);
        Set<Integer> before =
                Set.copyOf(runner.platform().context().getPersistentRDDs().keySet());
        try (PreparedJob prepared = PreparedJob.open(runner.platform(), job, options -> DataSource.of(rows, options))) {
            prepared.bound().forEach(bound -> prepared.onSample(bound, Estimator::fit));
            assertThat(runner.platform().context().getPersistentRDDs().values())
                    .filteredOn(rdd ->
                            !before.contains(rdd.id()) && rdd.getStorageLevel().useMemory())
                    .singleElement()
                    .satisfies(rdd -> assertThat(rdd.getNumPartitions()).isEqualTo(2));
        }
        assertThat(runner.platform().context().getPersistentRDDs().keySet()).isSubsetOf(before);
    }
}
