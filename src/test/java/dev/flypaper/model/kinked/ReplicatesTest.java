package dev.flypaper.model.kinked;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flypaper.model.Estimate;
import dev.flypaper.model.Samples;
import dev.flypaper.model.likelihood.MaximumLikelihood;
import dev.flypaper.model.likelihood.StartOptions;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.Blocks;
import dev.flypaper.sample.Memo;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Resamples;
import dev.flypaper.sample.WeightedSample;
import dev.flypaper.sample.Weights;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReplicatesTest {
    /** The expected height is the best of many full climbs, which share no start with a replicate's search. */
    @Test
    void replicatesOfASmallSampleFindPeaksThatAWarmStartMisses() {
        assertThat(compareWithManyStarts(Samples.fit(Fixtures.AFDC, Fixtures.read("states.csv"))))
                .isPositive();
    }

    /** Returns how often a climb from the sample's estimate falls short. */
    private static <B> int compareWithManyStarts(Samples.Fitted<B> fitted) {
        MaximumLikelihood<B> thorough =
                ((MaximumLikelihood<B>) fitted.estimator()).searching(new StartOptions(Map.of(), 30, 1));
        B block = thorough.prepare(fitted.frame());
        double[] estimate = Arrays.copyOf(fitted.fit().estimate().values(), thorough.parameterCount());
        int warmMisses = 0;
        for (int replicate = 0; replicate < 40; replicate++) {
            Weights weights = resample(fitted.frame().size(), replicate);
            double height = fitted.refit(weights).logLikelihood();
            for (int start = 0; start < thorough.startCount(); start++) {
                Estimate rival = thorough.climb(WeightedSample.of(block, weights), thorough.start(start));
                assertThat(rival.logLikelihood() > height + 0.1).isFalse();
            }
            assertThat(height).isFinite();
            warmMisses +=
                    thorough.climb(WeightedSample.of(block, weights), estimate).logLikelihood() < height - 0.1 ? 1 : 0;
        }
        return warmMisses;
    }

    @Test
    void aWarmStartOnALargeSampleEndsAtTheMaximum() {
        RandomBudgets sample = RandomBudgets.of(RandomBudgets.Kind.TARIFF, DemandForm.LINEAR, 1000);
        Samples.Fitted<?> fitted = Samples.fit(sample.model(), sample.frame());
        Weights weights = resample(sample.frame().size(), 1);
        Estimate replicate = fitted.refit(weights);
        Samples.Fitted<?> fresh = Samples.fit(sample.model(), sample.frame(), weights);
        for (String term : sample.layout().names()) {
            assertThat(replicate.values()[fresh.index(term)])
                    .isCloseTo(fresh.value(term), within(1e-4 * fresh.modelError(term)));
        }
    }

    /** A block that has a memo starts each replicate where its rows' scores predict. Newton's method must find nothing left to do. */
    @ParameterizedTest
    @CsvSource({"TARIFF, LINEAR", "TARIFF, SEMILOG", "TARIFF, ISOELASTIC"})
    void predictedStartsEndWithinThePromisedDistance(RandomBudgets.Kind kind, DemandForm form) {
        RandomBudgets sample = RandomBudgets.of(kind, form, 1500);
        assertThat(furthestFromAMaximum(Samples.fit(sample.model(), sample.frame())))
                .isLessThan(1e-4);
    }

    /** In standard errors. */
    private static <B> double furthestFromAMaximum(Samples.Fitted<B> fitted) {
        MaximumLikelihood<B> likelihood = (MaximumLikelihood<B>) fitted.estimator();
        int rows = fitted.frame().size();
        B block = likelihood.prepare(fitted.frame());
        Memo memo = new Memo();
        double[] errors =
                likelihood.parameters().stream().mapToDouble(fitted::modelError).toArray();
        double furthest = 0;
        for (int replicate = 0; replicate < 25; replicate++) {
            Weights weights = resample(rows, replicate);
            double[] found = fitted.fit()
                    .refit(new Resamples<>(
                            1,
                            Blocks.of(new Resamples.WeightedBlock<>(
                                    block, Samples.ones(rows), memo, false, k -> weights))))
                    .get(0)
                    .values();
            double[] top = likelihood
                    .climb(WeightedSample.of(block, weights), Arrays.copyOf(found, errors.length))
                    .values();
            for (int j = 0; j < errors.length; j++) {
                furthest = Math.max(furthest, Math.abs(found[j] - top[j]) / errors[j]);
            }
        }
        return furthest;
    }

    @ParameterizedTest
    @ValueSource(ints = {100, 800})
    void aResampleThatLosesADummyStandsForTheOtherParameters(int rows) {
        RandomBudgets sample = RandomBudgets.of(RandomBudgets.Kind.TARIFF, DemandForm.LINEAR, rows);
        double[] dummy = new double[rows];
        dummy[7] = 1;
        Estimate replicate = Samples.fit(sample.model(), sample.frame().withNumbers("x", dummy))
                .refit(Weights.counts(Matrices.plus(Matrices.filled(rows, 1), -1, dummy)));
        assertThat(IntStream.range(0, sample.layout().size())
                        .filter(j -> Double.isNaN(replicate.values()[j])))
                .containsExactly(1);
    }

    /** Where the Slutsky condition binds at everyone's only kink, the kink has no effect, and the sigmas act as one. */
    @Test
    void noReplicateFailsWhenPricesHaveNoEffect() {
        RandomStream random = new RandomStream(3);
        double[] prices =
                DoubleStream.generate(() -> 1 + random.uniform()).limit(100).toArray();
        ModelFrame frame = new Samples(prices.length)
                .number("low", prices)
                .number("high", Matrices.scaled(1.5, prices))
                .number("income", row -> Fixtures.between(random, 100, 200))
                .number("q", row -> 16 + 3 * prices[row] + 4 * random.normal())
                .frame();
        Samples.Fitted<?> fitted = Samples.fit("""
                type = kinked-budget, outcome = q
                budget { income = income, tariff = [{ from = 0, price = low }, { from = 20, price = high }] }""", frame);
        assertThat(IntStream.range(0, 30).mapToObj(k -> fitted.refit(resample(prices.length, k))))
                .allMatch(Estimate::usable)
                .anyMatch(replicate -> replicate.message().contains("points off it fit as well"));
    }

    private static Weights resample(int size, long seed) {
        RandomStream random = new RandomStream(RandomStream.key(9, seed));
        double[] counts = new double[size];
        for (int i = 0; i < size; i++) {
            counts[random.nextInt(size)]++;
        }
        return Weights.counts(counts);
    }
}
