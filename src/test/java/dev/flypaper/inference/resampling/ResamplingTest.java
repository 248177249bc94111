package dev.flypaper.inference.resampling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.flypaper.inference.intervals.Draws;
import dev.flypaper.model.ResamplingScheme;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.Blocks;
import dev.flypaper.sample.Strata;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.ValueSource;

class ResamplingTest {
    private static final long[] ROWS = LongStream.rangeClosed(1, 8).toArray();
    private static final long[] CLUSTERS = Stream.of("a", "a", "b", "c", "c", "c", "d", "e")
            .mapToLong(RandomStream::key)
            .toArray();
    private static final int[] STRATA = {0, 0, 0, 1, 1, 1, 1, 1};
    private static final double[] COUNTS = {1, 2, 3, 40, 1, 1, 5, 2};

    /** Output folders are resumed from these draws. resamples.py, a second implementation, printed the file. */
    @ParameterizedTest
    @CsvFileSource(resources = "/reference/resamples.csv", numLinesToSkip = 1)
    void resamplesNeverChange(String kind, long seed, long replicate, String expected) {
        long key = RandomStream.key(seed, replicate);
        SamplingUnits units = new SamplingUnits(
                ROWS,
                null,
                kind.contains("millions") ? Matrices.scaled(1e6, COUNTS) : kind.contains("counts") ? COUNTS : null,
                kind.contains("clusters") ? CLUSTERS : null,
                kind.contains("strata") ? STRATA : null);
        RandomStream random = new RandomStream(key);
        double[] actual = switch (kind.split(" ", -1)[0]) {
            case "pairs", "poisson", "bayesian" ->
                Resampler.of(
                                ResamplingScheme.valueOf(kind.split(" ", -1)[0].toUpperCase(Locale.ROOT)),
                                new SampleCounts(
                                        8, 0, new double[] {8}, 0, new Strata(new double[] {8}, new double[1])),
                                Blocks.of(units))
                        .draw(seed, replicate)
                        .weights(units)
                        .values();
            case "wild" -> OutcomeDraw.signs(key, units);
            default -> DoubleStream.generate(random::normal).limit(8).toArray();
        };
        assertThat(actual)
                .containsExactly(
                        Arrays.stream(expected.split(" ", -1))
                                .mapToDouble(Double::parseDouble)
                                .toArray(),
                        within(1e-13));
    }

    @Test
    void neighbouringSeedsShareNoResample() {
        PairsResampler pairs = new PairsResampler(
                new SamplingUnits(LongStream.rangeClosed(1, 40).toArray(), null, null, null, null));
        Set<String> resamples = new HashSet<>();
        for (int seed = -2; seed <= 7; seed++) {
            for (int replicate = 1; replicate <= 500; replicate++) {
                resamples.add(Arrays.toString(
                        pairs.draw(RandomStream.key(seed, replicate)).values()));
            }
        }
        assertThat(resamples).hasSize(5000);
    }

    @Test
    void clustersMoveWholeAndStrataKeepTheirNumberOfClusters() {
        PairsResampler pairs = new PairsResampler(new SamplingUnits(ROWS, null, null, CLUSTERS, STRATA));
        for (int key = 0; key < 50; key++) {
            double[] weights = pairs.draw(key).values();
            assertThat(new double[] {weights[1], weights[4], weights[5]})
                    .containsExactly(weights[0], weights[3], weights[3]);
            assertThat(weights[0] + weights[2]).isEqualTo(2);
            assertThat(weights[3] + weights[6] + weights[7]).isEqualTo(3);
        }
    }

    /** A row's share of N individuals is binomial, with variance Np(1 − p). */
    @ParameterizedTest
    @ValueSource(doubles = {1, 1e6})
    void countsResampleIndividuals(double scale) {
        PairsResampler pairs =
                new PairsResampler(new SamplingUnits(ROWS, null, Matrices.scaled(scale, COUNTS), null, null));
        double[][] drawn = LongStream.range(0, 4000)
                .mapToObj(key -> pairs.draw(RandomStream.key(1, key)).values())
                .toArray(double[][]::new);
        assertThat(Arrays.stream(drawn).mapToDouble(Matrices::sum)).containsOnly(55 * scale);
        Draws row = new Draws(Matrices.transpose(drawn)[6]);
        assertThat(row.deviation()).isCloseTo(Math.sqrt(5 * scale * 50 / 55), withinPercentage(5));
        assertThat(row.mean()).isCloseTo(5 * scale, within(0.06 * row.deviation()));
    }

    @Test
    void bayesianWeightsArePositiveAndKeepEachStratumsSize() {
        SamplingUnits units = new SamplingUnits(ROWS, null, null, null, STRATA);
        SampleCounts counts =
                new SampleCounts(8, 0, new double[] {3, 5}, 0, new Strata(new double[] {3, 5}, new double[2]));
        double[] weights = Resampler.of(ResamplingScheme.BAYESIAN, counts, Blocks.of(units))
                .draw(7, 1)
                .weights(units)
                .values();
        assertThat(Arrays.stream(weights).min().orElseThrow()).isPositive();
        assertThat(weights[0] + weights[1] + weights[2]).isCloseTo(3, within(1e-12));
        assertThat(Matrices.sum(weights)).isCloseTo(8, within(1e-12));
    }
}
