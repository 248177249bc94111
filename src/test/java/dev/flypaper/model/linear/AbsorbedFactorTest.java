package dev.flypaper.model.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.flypaper.api.InputException;
import dev.flypaper.inference.AnalyticErrors;
import dev.flypaper.model.Estimate;
import dev.flypaper.model.Samples;
import dev.flypaper.model.leastsquares.References;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Weights;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Expected values are those of the same dummies given as numbers, whose fit LinearModelTest checks against R. */
class AbsorbedFactorTest {
    private static final int ROWS = 2500;
    private static final int LEVELS = 270;

    private final RandomStream random = new RandomStream(8);
    private final List<String> levels =
            IntStream.range(0, LEVELS).mapToObj(level -> "c" + (100 + level)).toList();
    private final ModelFrame frame = simulate();

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "|false",
                "|true",
                "endogenous = a, instruments = [z1, z2]|false",
                "endogenous = a, instruments = [z1, z2]|true"
            })
    void groupMeansGiveTheFitOfDummies(String instrumented, boolean clustered) {
        String model = "type = linear, outcome = y, " + (instrumented == null ? "" : instrumented + ", ")
                + "x = [x, %s, kind]";
        double[] sampling =
                DoubleStream.generate(() -> 0.5 + random.uniform()).limit(ROWS).toArray();
        Weights weights = new Weights(
                sampling,
                Matrices.filled(ROWS, 1),
                clustered ? LongStream.range(0, ROWS).map(i -> i / 7).toArray() : null);
        String dummies =
                levels.stream().skip(1).map(level -> "\"county=" + level + "\"").collect(Collectors.joining(", "));
        Samples.Fitted<?> expected = Samples.fit(model.formatted(dummies), frame, weights);
        Samples.Fitted<?> actual = Samples.fit(model.formatted("county"), frame, weights);
        assertThat(actual.estimator().terms()).isEqualTo(expected.estimator().terms());
        assertThat(numbers(actual)).containsExactly(numbers(expected), within(1e-7));
        Weights resample = Weights.counts(
                DoubleStream.generate(() -> random.gamma(1)).limit(ROWS).toArray());
        assertThat(actual.refit(resample).values())
                .containsExactly(expected.refit(resample).values(), within(1e-8));
    }

    @Test
    void aRegressorThatTheFactorAbsorbsIsRefused() {
        assertThatThrownBy(() -> Samples.fit("type = linear, outcome = y, x = [x, area, county]", frame))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("the regressor 'area' is constant");
    }

    @Test
    void aResampleThatLosesALevelLosesOnlyItsDummy() {
        Weights without = Weights.counts(IntStream.range(0, ROWS)
                .mapToDouble(i -> i % LEVELS == 3 ? 0 : 1)
                .toArray());
        Samples.Fitted<?> fitted = Samples.fit("type = linear, outcome = y, x = [x, county]", frame);
        double[] values = fitted.refit(without).values();
        assertThat(fitted.estimator().terms())
                .filteredOn(term -> Double.isNaN(values[fitted.index(term)]))
                .containsExactly("county=c103");
    }

    private static <B> double[] numbers(Samples.Fitted<B> fitted) {
        Estimate estimate = fitted.fit().estimate();
        AnalyticErrors errors = AnalyticErrors.of(fitted.fit().linearize(fitted.rows(), estimate), fitted.rows(), true);
        double[] tests = fitted.fit().diagnostics().tests().stream()
                .flatMapToDouble(test -> DoubleStream.of(test.statistic(), test.pValue()))
                .toArray();
        double logLikelihood = tests.length == 0 ? estimate.logLikelihood() : 0;
        return Concat.join(
                estimate.values(), errors.model(), errors.robust(), errors.acceleration(), tests, new double[] {
                    logLikelihood, fitted.fit().freeParameters()
                });
    }

    private ModelFrame simulate() {
        double[] effects = References.normals(random, LEVELS);
        double[] x = References.normals(random, ROWS);
        double[] z = References.normals(random, ROWS);
        double[] error = References.normals(random, ROWS);
        double[] a = Matrices.plus(Matrices.plus(z, 0.5, error), 1, References.normals(random, ROWS));
        Samples samples = new Samples(ROWS)
                .number("x", i -> 10 + x[i] + effects[i % LEVELS])
                .number("area", i -> 0.1 * effects[i % LEVELS])
                .number("z1", z)
                .number("z2", References.normals(random, ROWS))
                .number("a", a)
                .number("y", i -> x[i] - a[i] + 3 * effects[i % LEVELS] + error[i] * (1 + Math.abs(x[i])))
                .text(
                        "kind",
                        Stream.generate(() -> "k" + random.nextInt(3))
                                .limit(ROWS)
                                .toList())
                .text(
                        "county",
                        IntStream.range(0, ROWS)
                                .mapToObj(i -> levels.get(i % LEVELS))
                                .toList());
        IntStream.range(1, LEVELS)
                .forEach(level -> samples.number("county=" + levels.get(level), i -> i % LEVELS == level ? 1 : 0));
        return samples.frame();
    }
}
