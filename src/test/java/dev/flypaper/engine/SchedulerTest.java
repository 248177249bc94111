package dev.flypaper.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flypaper.api.InputException;
import dev.flypaper.engine.backend.BoundSpecification;
import dev.flypaper.engine.checkpoint.CheckpointIndex;
import dev.flypaper.engine.checkpoint.CheckpointStore;
import dev.flypaper.engine.checkpoint.SavedFits;
import dev.flypaper.io.Folder;
import dev.flypaper.message.FitException;
import dev.flypaper.model.Estimate;
import java.nio.file.Path;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Batching and resuming on each back end, with made-up fits whose only value is their own number. */
class SchedulerTest {
    /** The groups that were computed. Tasks of the local master run in this JVM. */
    private static final Queue<List<Integer>> COMPUTED = new ConcurrentLinkedQueue<>();

    @TempDir
    Path scratch;

    @BeforeEach
    void forget() {
        COMPUTED.clear();
    }

    @ParameterizedTest
    @ValueSource(strings = {"broadcast", "partitioned"})
    void eachFitIsComputedOnceInGroupsThatEndAtTheGrain(String mode) {
        try (PreparedJob job = PreparedJobs.of(mode)) {
            List<SavedFits> saved = scheduler(job)
                    .complete(
                            "fits",
                            List.of(
                                    numbers(job.bound().get(0), "a", 21, -1),
                                    numbers(job.bound().get(0), "b", 3, -1)));
            assertThat(COMPUTED)
                    .containsExactlyInAnyOrder(List.of(0, 8), List.of(8, 16), List.of(16, 21), List.of(0, 3));
            assertNumbered(saved.get(0), 21);
            assertNumbered(saved.get(1), 3);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"broadcast", "partitioned"})
    void aLaterRunComputesOnlyWhatIsMissing(String mode) {
        try (PreparedJob job = PreparedJobs.of(mode)) {
            scheduler(job).complete("fits", List.of(numbers(job.bound().get(0), "a", 11, -1)));
            COMPUTED.clear();
            List<FitSequence<?>> more = List.of(numbers(job.bound().get(0), "a", 20, -1));
            assertThat(scheduler(job).missing(more)).isEqualTo(9);
            assertNumbered(scheduler(job).complete("fits", more).get(0), 20);
            assertThat(COMPUTED).containsExactlyInAnyOrder(List.of(11, 16), List.of(16, 20));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"broadcast", "partitioned"})
    void aStatisticalFailureCostsItsGroupOnlyThatFit(String mode) {
        try (PreparedJob job = PreparedJobs.of(mode)) {
            List<Estimate> fits = scheduler(job)
                    .complete("fits", List.of(numbers(job.bound().get(0), "a", 8, 5)))
                    .get(0)
                    .toList();
            assertThat(fits).extracting(Estimate::message).containsExactly("", "", "", "", "", "no maximum", "", "");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"broadcast", "partitioned"})
    void aPassThatCannotReadItsRowsStopsTheRunAndSavesNothingFalse(String mode) {
        try (PreparedJob job = PreparedJobs.of(mode)) {
            List<FitSequence<?>> unreadable =
                    List.of(throwingInAPass(job.bound().get(0), new InputException("the file is gone")));
            assertThatThrownBy(() -> scheduler(job).complete("fits", unreadable))
                    .hasMessageContaining("the file is gone");
            assertThat(scheduler(job).missing(unreadable)).isEqualTo(3);
            List<FitSequence<?>> singular = List.of(throwingInAPass(job.bound().get(0), new FitException("singular")));
            assertThat(scheduler(job).complete("fits", singular).get(0).toList())
                    .extracting(Estimate::message)
                    .containsExactly("singular", "singular", "singular");
        }
    }

    private static <B> FitSequence<B> throwingInAPass(BoundSpecification<B> bound, RuntimeException thrown) {
        return new FitSequence<>(
                bound,
                FitSequence.key(bound, "a"),
                3,
                1,
                (sample, from, to) -> List.of(Estimate.ok(0, sample.rows().sum((block, weights) -> {
                    throw thrown;
                }))));
    }

    private Scheduler scheduler(PreparedJob job) {
        CheckpointStore store = new CheckpointStore(new Folder(scratch.toString(), new Configuration(false)), "saved");
        return new Scheduler(job.runner(), job.backend(), new CheckpointIndex(store), ProgressListener.SILENT);
    }

    private static <B> FitSequence<B> numbers(BoundSpecification<B> bound, String name, int count, int failing) {
        return new FitSequence<>(bound, FitSequence.key(bound, name), count, 8, (sample, from, to) -> {
            if (from <= failing && failing < to) {
                throw new FitException("no maximum");
            }
            COMPUTED.add(List.of(from, to));
            return IntStream.range(from, to)
                    .mapToObj(k -> Estimate.ok(0, new double[] {k}))
                    .toList();
        });
    }

    private static void assertNumbered(SavedFits saved, int count) {
        assertThat(saved.toList().stream().map(fit -> (int) fit.values()[0]))
                .isEqualTo(IntStream.range(0, count).boxed().toList());
    }
}
