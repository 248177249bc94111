package dev.flypaper.engine.summary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flypaper.TestSpark;
import dev.flypaper.Workbench;
import dev.flypaper.data.DataSource;
import dev.flypaper.engine.Engine;
import dev.flypaper.engine.PreparedJob;
import dev.flypaper.engine.ProgressListener;
import dev.flypaper.engine.Replicates;
import dev.flypaper.engine.SavedWork;
import dev.flypaper.engine.checkpoint.CheckpointStore;
import dev.flypaper.inference.intervals.Draws;
import dev.flypaper.inference.intervals.TermSummary;
import dev.flypaper.io.Folder;
import dev.flypaper.job.Job;
import dev.flypaper.job.JobText;
import dev.flypaper.model.Models;
import dev.flypaper.spark.SparkTaskRunner;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The summary that spreads over tasks, against the one in memory, which {@code IntervalsTest} compares with R. */
class SummarizerTest {
    @TempDir
    Path scratch;

    @Test
    void slicesGiveTheQuantilesOfTheWholeExactly() {
        // A rare regressor and the root leave some draws undefined.
        String text = Workbench.PROBIT + """
                model { type = linear, x = [age, "age > 87 and vote = 1"] }
                derived { root = "sqrt(age - 0.005)", step = "floor(300 * age)" }
                bootstrap { replicates = 3000, intervals = [percentile, bca, studentized] }
                grid.bootstrap.seed = [1, 2]
                """;
        SparkTaskRunner runner = TestSpark.runner();
        Job job = Job.read(new JobText("", "/", text, List.of(), name -> ""), Models::read);
        try (PreparedJob prepared =
                PreparedJob.open(runner.platform(), job, options -> DataSource.read(runner.platform(), options))) {
            CheckpointStore store =
                    new CheckpointStore(new Folder(scratch.toString(), new Configuration(false)), "saved");
            Engine engine = new Engine(
                    prepared, new SavedWork.Claim(store, Map.of(), Map::of, true, true), ProgressListener.SILENT);
            List<BootstrapSummary> whole = engine.bootstrap(engine.profile(engine.fit())).specifications().stream()
                    .flatMap(result -> result.summary().stream())
                    .toList();
            List<Replicates> saved =
                    whole.stream().map(BootstrapSummary::replicates).toList();
            Map<String, BootstrapSummary> sliced = Summarizer.summarize(runner, saved, each -> 1100);

            assertThat(whole).hasSize(2);
            for (BootstrapSummary expected : whole) {
                BootstrapSummary found =
                        sliced.get(expected.replicates().full().bound().id());
                assertThat(expected.terms().get(2).replicates()).isLessThan(3000);
                assertThat(expected.terms().get(3).replicates())
                        .isBetween(1, expected.statistics().ok() - 1);
                assertThat(found.terms().stream().map(TermSummary::intervals))
                        .isEqualTo(expected.terms().stream()
                                .map(TermSummary::intervals)
                                .toList());
                assertThat(List.of(found.statistics(), found.terms()))
                        .usingRecursiveComparison()
                        .withEqualsForType((a, b) -> a.equals(b) || Math.abs(a - b) <= 1e-9 * Math.abs(b), Double.class)
                        .isEqualTo(List.of(expected.statistics(), expected.terms()));
            }
        }
    }

    @Test
    void spilledDrawsHaveTheOrderStatisticsOfASortedArray() {
        TestSpark.session();
        Random random = new Random(1);
        double[] values = random.doubles(4999)
                .map(u -> u < 0.3 ? Math.rint(20 * u) - 3 : Math.tan(7 * u) * 1e-3)
                .toArray();
        double[] sorted = Arrays.stream(values).sorted().toArray();
        try (SpillFile file = new SpillFile()) {
            Draws draws = new Draws(Stream.of(new int[] {0, 1024}, new int[] {1024, 1024}, new int[] {1024, 4999})
                    .map(range -> file.spill(Arrays.copyOfRange(values, range[0], range[1])))
                    .toList());
            for (int rank = 625; rank < 5000; rank += 625) {
                assertThat(draws.quantile(rank / 5000.0)).isCloseTo(sorted[rank - 1], within(0.0));
            }
            assertThat(List.of(draws.quantile(0), draws.quantile(1))).containsExactly(sorted[0], sorted[4998]);
            for (double value : values) {
                assertThat((long) draws.below(value))
                        .isEqualTo(Arrays.stream(values)
                                .filter(other -> other < value)
                                .count());
            }
        }
    }
}
