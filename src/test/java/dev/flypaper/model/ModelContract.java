package dev.flypaper.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.ClusterScoreSums;
import dev.flypaper.sample.Memo;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Resamples;
import dev.flypaper.sample.WeightedSample;
import dev.flypaper.sample.Weights;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What every model must do. Each has a subclass that supplies simulated data. */
public abstract class ModelContract {
    /** Twice the promised distance from a maximum, in standard errors, since two fits are compared. */
    private static final double CLOSE = 2e-4;

    /** The body of the {@code model} block. */
    protected abstract String model();

    /** The same simulated rows at every call. */
    protected abstract ModelFrame sample();

    /** Some of the terms that simulated them. */
    protected abstract Map<String, Double> truth();

    /** A numeric regressor, and the term that is its coefficient. */
    protected abstract Map.Entry<String, String> regressorAndTerm();

    /** A resample, as counts. A model whose rows are tied together overrides this and {@link #repeated}. */
    protected double[] counts(ModelFrame frame) {
        RandomStream random = new RandomStream(11);
        return IntStream.range(0, frame.size())
                .mapToDouble(i -> random.nextInt(3))
                .toArray();
    }

    /** The sample that those counts stand for. */
    protected ModelFrame repeated(ModelFrame frame, double[] counts) {
        return frame.select(IntStream.range(0, frame.size())
                .flatMap(i -> IntStream.range(0, (int) counts[i]).map(copy -> i))
                .toArray());
    }

    /** Terms that hold something at the full sample's means, and so differ when a resample becomes the sample. */
    protected boolean usesFullSample(String term) {
        return false;
    }

    @Test
    void recoversTheParametersThatSimulatedTheData() {
        Samples.Fitted<?> fitted = Samples.fit(model(), sample());
        assertThat(truth()).isNotEmpty();
        truth().forEach((term, value) ->
                assertThat(fitted.value(term)).as(term).isCloseTo(value, within(4 * fitted.modelError(term))));
    }

    @Test
    void countsEqualRepeatedRows() {
        ModelFrame frame = sample();
        double[] counts = counts(frame);
        Samples.Fitted<?> counted = Samples.fit(model(), frame, Weights.counts(counts));
        Samples.Fitted<?> repeated = Samples.fit(model(), repeated(frame, counts));
        assertSame(repeated, counted.fit().estimate(), term -> true);
        for (String term : truth().keySet()) {
            assertThat(counted.modelError(term)).as(term).isCloseTo(repeated.modelError(term), withinPercentage(0.1));
            assertThat(counted.robustError(term)).as(term).isCloseTo(repeated.robustError(term), withinPercentage(0.1));
        }
    }

    @Test
    void aReplicateEqualsAFreshFitOfItsResample() {
        ModelFrame frame = sample();
        Weights weights = Weights.counts(counts(frame));
        Estimate replicate = Samples.fit(model(), frame).refit(weights);
        assertSame(Samples.fit(model(), frame, weights), replicate, term -> !usesFullSample(term));
    }

    @Test
    void aResampleWithNoRowsFailsWithAReason() {
        ModelFrame frame = sample();
        Estimate replicate = Samples.fit(model(), frame).refit(Weights.counts(new double[frame.size()]));
        assertThat(replicate.status()).isEqualTo(FitStatus.FAILED);
        assertThat(replicate.message()).isNotBlank();
    }

    @Test
    void theOrderOfRowsDoesNotMatter() {
        ModelFrame frame = sample();
        List<Integer> order =
                new ArrayList<>(IntStream.range(0, frame.size()).boxed().toList());
        Collections.shuffle(order, new Random(5));
        ModelFrame shuffled = frame.select(order.stream().mapToInt(i -> i).toArray());
        assertSame(
                Samples.fit(model(), frame),
                Samples.fit(model(), shuffled).fit().estimate(),
                term -> true);
    }

    @Test
    void theUnitsOfARegressorDoNotMatter() {
        ModelFrame frame = sample();
        String regressor = regressorAndTerm().getKey();
        String term = regressorAndTerm().getValue();
        Samples.Fitted<?> plain = Samples.fit(model(), frame);
        Samples.Fitted<?> scaled =
                Samples.fit(model(), frame.withNumbers(regressor, Matrices.scaled(1e7, frame.numbers(regressor))));
        assertThat(scaled.value(term) * 1e7).isCloseTo(plain.value(term), within(CLOSE * plain.modelError(term)));
        assertThat(scaled.modelError(term) * 1e7).isCloseTo(plain.modelError(term), withinPercentage(0.1));
    }

    @Test
    void blocksThatCrossANetworkGiveTheFitOfOneBlock() {
        ModelFrame frame = sample();
        WeightedSample<ModelFrame> blocks = SerializedBlocks.split(frame, 3);
        Estimator<?> estimator = SerializedBlocks.copy(Samples.bind(model(), frame, blocks));
        assertSame(Samples.fit(model(), frame), fitAndRefit(estimator, blocks), term -> true);
    }

    /** The influence of a row is the derivative of the estimate by that row's weight. */
    @Test
    void influenceValuesPredictTheEffectOfWeights() {
        ModelFrame frame = sample();
        double[] change =
                Arrays.stream(counts(frame)).map(count -> 0.05 * (count - 1)).toArray();
        assertPredicted(Samples.fit(model(), frame), change);
    }

    /** How far, in standard errors per unit of weight, influence values may miss. */
    protected double influenceTolerance() {
        return 0.01;
    }

    private <B> void assertPredicted(Samples.Fitted<B> fitted, double[] change) {
        double[] ones = Matrices.filled(change.length, 1);
        double[] up =
                fitted.refit(Weights.counts(Matrices.plus(ones, 1, change))).values();
        double[] down =
                fitted.refit(Weights.counts(Matrices.plus(ones, -1, change))).values();
        Linearization<B> linear =
                fitted.fit().linearize(fitted.rows(), fitted.fit().estimate());
        double[] score = new double[linear.influence()[0].length];
        linear.scores()
                .visit(fitted.estimator().prepare(fitted.frame()), (row, s) -> Matrices.addTo(score, change[row], s));
        for (String term : truth().keySet()) {
            int index = fitted.index(term);
            assertThat(Matrices.dot(linear.influence()[index], score))
                    .as(term)
                    .isCloseTo(
                            (up[index] - down[index]) / 2,
                            within(0.05 * influenceTolerance() * fitted.modelError(term)));
        }
    }

    private static <B> Estimate fitAndRefit(Estimator<B> estimator, WeightedSample<ModelFrame> frames) {
        WeightedSample<B> rows = frames.map((frame, weights) -> SerializedBlocks.copy(estimator.prepare(frame)));
        Fit<B> fit = SerializedBlocks.copy(estimator.fit(rows));
        Linearization<B> linear = fit.linearize(rows, fit.estimate());
        assertThat(ClusterScoreSums.of(rows, linear.scores(), linear.influence()[0].length)
                        .units())
                .isEqualTo(rows.totalWeight());
        return fit.refit(new Resamples<>(
                        1,
                        rows.blocks()
                                .map(part -> new Resamples.WeightedBlock<>(
                                        part.block(), part.weights(), new Memo(), false, index -> part.weights()))))
                .get(0);
    }

    private static void assertSame(Samples.Fitted<?> expected, Estimate actual, Predicate<String> compared) {
        assertThat(actual.status())
                .as(actual.message())
                .isEqualTo(expected.fit().estimate().status());
        for (String term :
                expected.estimator().terms().stream().filter(compared).toList()) {
            double error = expected.modelError(term);
            double tolerance = error > 0 ? CLOSE * error : 1e-7 * Math.abs(expected.value(term));
            assertThat(actual.values()[expected.index(term)])
                    .as(term)
                    .isCloseTo(expected.value(term), within(tolerance));
        }
    }
}
