package dev.flypaper.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flypaper.TestSpark;
import dev.flypaper.engine.backend.BoundSpecification;
import dev.flypaper.engine.backend.FitTask;
import dev.flypaper.model.Estimator;
import dev.flypaper.model.Fit;
import dev.flypaper.model.ResamplingScheme;
import dev.flypaper.sample.Resamples;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExecutionBackendTest {
    /** The counts are those of data/anes96.csv. A task of k passes returns k times its specification's. */
    @ParameterizedTest
    @ValueSource(strings = {"broadcast", "partitioned"})
    void resultsKeepTheOrderOfTasksThatMakeDifferentNumbersOfPasses(String mode) {
        int cached = TestSpark.session().sparkContext().getPersistentRDDs().size();
        try (PreparedJob job = PreparedJobs.of(mode)) {
            BoundSpecification<?> all = job.bound().get(0);
            BoundSpecification<?> some = job.bound().get(1);
            Queue<Integer> finished = new ConcurrentLinkedQueue<>();
            List<List<FitTask<?, Double>>> groups =
                    List.of(List.of(count(some, 3), count(all, 1)), List.of(count(all, 2)), List.of(count(some, 1)));
            assertThat(job.backend().run(groups, finished::add)).containsExactly(3 * 393.0, 944.0, 2 * 944.0, 393.0);
            assertThat(finished).containsExactlyInAnyOrder(0, 1, 2);
        }
        assertThat(TestSpark.session().sparkContext().getPersistentRDDs().size())
                .isEqualTo(cached);
    }

    @Test
    void bothDrawTheSameResamples() {
        List<List<Double>> totals = new ArrayList<>();
        for (String mode : List.of("broadcast", "partitioned")) {
            try (PreparedJob job = PreparedJobs.of(mode)) {
                totals.add(job.backend()
                        .run(List.of(List.of(resampledWeights(job, job.bound().get(1)))), group -> {})
                        .get(0));
            }
        }
        assertThat(totals.get(0)).hasSize(3).doesNotHaveDuplicates().isEqualTo(totals.get(1));
    }

    private static <B> FitTask<B, List<Double>> resampledWeights(PreparedJob job, BoundSpecification<B> bound) {
        Fit<B> fit = job.onSample(bound, Estimator::fit);
        return new FitTask<>(bound, sample -> {
            Resamples<B> resamples = sample.resamples(ResamplingScheme.BAYESIAN, fit, 4, 7);
            return IntStream.range(0, 3)
                    .mapToObj(k -> resamples.get(k).totalWeight())
                    .toList();
        });
    }

    private static <B> FitTask<B, Double> count(BoundSpecification<B> bound, int passes) {
        return new FitTask<>(
                bound,
                sample -> IntStream.range(0, passes)
                        .mapToDouble(pass -> sample.rows().totalWeight())
                        .sum());
    }
}
