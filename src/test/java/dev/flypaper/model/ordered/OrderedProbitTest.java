package dev.flypaper.model.ordered;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.flypaper.api.InputException;
import dev.flypaper.model.Estimate;
import dev.flypaper.model.FitStatus;
import dev.flypaper.model.ModelContract;
import dev.flypaper.model.Samples;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Resamples;
import dev.flypaper.sample.Weights;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class OrderedProbitTest extends ModelContract {
    private static final String PLAIN = "type = ordered-probit, outcome = answer, x = [a, b, group]";

    @Override
    protected String model() {
        return PLAIN + ", marginal-effects = true";
    }

    @Override
    protected ModelFrame sample() {
        return Surveys.ordered(1500, 1);
    }

    @Override
    protected Map<String, Double> truth() {
        return Map.of("a", 0.5, "b", -0.3, "group=y", 0.4, "group=z", 0.0, "cut:0|1", -0.5, "cut:2|3", 1.2);
    }

    @Override
    protected Map.Entry<String, String> regressorAndTerm() {
        return Map.entry("a", "a");
    }

    @Test
    void aYearAndItsSquareLoseNoAccuracy() {
        ModelFrame frame = sample();
        double[] a = frame.numbers("a");
        double[] year = Arrays.stream(a).map(value -> 2000 + value).toArray();
        Samples.Fitted<?> centred = Samples.fit(PLAIN, frame.withNumbers("b", squares(a)));
        Samples.Fitted<?> raw = Samples.fit(PLAIN, frame.withNumbers("a", year).withNumbers("b", squares(year)));
        assertThat(raw.value("b")).isCloseTo(centred.value("b"), within(1e-8));
        assertThat(raw.modelError("b")).isCloseTo(centred.modelError("b"), within(1e-8));
    }

    @Test
    void replicatesEndWithinThePromisedDistanceAndIgnoreTheirCompanions() {
        ModelFrame frame = sample();
        RandomStream random = new RandomStream(3);
        List<Weights> resamples = Stream.generate(
                        () -> Weights.counts(DoubleStream.generate(() -> (double) random.poisson(1))
                                .limit(frame.size())
                                .toArray()))
                .limit(7)
                .toList();
        Samples.Fitted<?> fitted = Samples.fit(PLAIN, frame);
        List<Estimate> together = refit(fitted, resamples);
        for (int k = 0; k < resamples.size(); k++) {
            assertThat(together.get(k).values())
                    .containsExactly(fitted.refit(resamples.get(k)).values());
            Samples.Fitted<?> fresh = Samples.fit(PLAIN, frame, resamples.get(k));
            assertThat(together.get(k).logLikelihood())
                    .isCloseTo(fresh.fit().estimate().logLikelihood(), within(1e-5));
            for (String term : fitted.estimator().terms()) {
                assertThat(together.get(k).values()[fitted.index(term)])
                        .isCloseTo(fresh.value(term), within(1e-4 * fitted.modelError(term)));
            }
        }
    }

    @Test
    void aResampleWithoutAMaximumGivesWhatItIdentifies() {
        ModelFrame frame = Surveys.ordered(80, 1);
        int[] answer = frame.codes("answer");
        int[] group = frame.codes("group");
        assertThat(lacking(frame, i -> answer[i] != 2)).isEmpty();
        assertThat(lacking(frame, i -> group[i] != 2)).containsExactly("group=z NaN");
        assertThat(lacking(frame, i -> group[i] != 0))
                .contains("group=y NaN", "group=z NaN", "cut:1|2 NaN")
                .noneMatch(term -> term.startsWith("b "));
        assertThat(lacking(frame, i -> group[i] != 1 || answer[i] == 3)).containsExactly("group=y Infinity");
        assertThat(Samples.fit(PLAIN, frame)
                        .refit(Weights.counts(new double[frame.size()]))
                        .status())
                .isEqualTo(FitStatus.FAILED);
    }

    /** The rest of the resample is the sample itself, so its gradient is almost zero and only the Hessian can tell. */
    @Test
    void losingARareDummyIsNoticed() {
        ModelFrame plain = sample();
        int[] answer = plain.codes("answer");
        double[] rare = new double[plain.size()];
        IntStream.range(0, rare.length).filter(i -> answer[i] == 1).limit(2).forEach(i -> rare[i] = 1);
        assertThat(lacking(plain.withNumbers("b", rare), i -> rare[i] == 0)).containsExactly("b NaN");
    }

    @Test
    void separationInTheSampleNamesItsColumns() {
        ModelFrame frame = sample();
        int[] answer = frame.codes("answer");
        double[] a = frame.numbers("a");
        double[] top =
                Arrays.stream(answer).mapToDouble(level -> level == 3 ? 1 : 0).toArray();
        assertThatThrownBy(() -> Samples.fit(PLAIN, frame.withNumbers("b", top)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("separation: 'b' predicts");
        assertThatThrownBy(() -> Samples.fit(PLAIN, frame.withNumbers("b", Matrices.plus(top, 1, a))))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("separation: 'a', 'b' together");
    }

    @Test
    void anOutlierIsNotMistakenForSeparation() {
        ModelFrame frame = sample();
        double[] a = frame.numbers("a").clone();
        int row = IntStream.range(0, a.length)
                .filter(i -> frame.codes("answer")[i] == 3)
                .findFirst()
                .orElseThrow();
        a[row] = 1e5;
        double[] others = Matrices.filled(a.length, 1);
        others[row] = 0;
        assertThat(Samples.fit(PLAIN, frame.withNumbers("a", a)).value("a"))
                .isCloseTo(Samples.fit(PLAIN, frame, Weights.counts(others)).value("a"), within(1e-6));
    }

    @Test
    void fixingASlopeAtZeroEqualsLeavingItOut() {
        Samples.Fitted<?> fixed = Samples.fit(PLAIN + ", fixed { b = 0 }", sample());
        Samples.Fitted<?> without = Samples.fit(PLAIN + ", x = [a, group]", sample());
        assertThat(fixed.value("b")).isZero();
        assertThat(fixed.modelError("b")).isZero();
        assertThat(fixed.fit().freeParameters()).isEqualTo(without.fit().freeParameters());
        assertThat(fixed.value("cut:1|2")).isCloseTo(without.value("cut:1|2"), within(1e-7));
        assertThat(fixed.robustError("a")).isCloseTo(without.robustError("a"), within(1e-7));
    }

    /** ln Φ(−40) is from mpmath. */
    @Test
    void oneRowFarInATailIsEnoughWhenEverythingIsFixed() {
        ModelFrame frame = new Samples(1)
                .number("a", new double[] {40})
                .label("answer", new int[] {0})
                .frame();
        String job =
                "type = ordered-probit, outcome = answer, levels = [0, 1], x = [a], fixed { a = 1, \"cut:0|1\" = 0 }";
        assertThat(Samples.fit(job, frame).fit().estimate().logLikelihood())
                .isCloseTo(-804.6084420137538, within(1e-10));
    }

    /** The terms that are not finite, each with its value. */
    private static List<String> lacking(ModelFrame frame, IntPredicate kept) {
        double[] weights = IntStream.range(0, frame.size())
                .mapToDouble(i -> kept.test(i) ? 1 : 0)
                .toArray();
        Samples.Fitted<?> fitted = Samples.fit(PLAIN, frame);
        double[] values = fitted.refit(Weights.counts(weights)).values();
        assertThat(values).isNotEmpty();
        return fitted.estimator().terms().stream()
                .filter(term -> !Double.isFinite(values[fitted.index(term)]))
                .map(term -> term + " " + values[fitted.index(term)])
                .toList();
    }

    private static <B> List<Estimate> refit(Samples.Fitted<B> fitted, List<Weights> resamples) {
        return fitted.fit().refit(Resamples.of(fitted.estimator().prepare(fitted.frame()), resamples));
    }

    private static double[] squares(double[] values) {
        return Arrays.stream(values).map(value -> value * value).toArray();
    }
}
