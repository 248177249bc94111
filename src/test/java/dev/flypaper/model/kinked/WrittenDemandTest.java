package dev.flypaper.model.kinked;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flypaper.model.Estimate;
import dev.flypaper.model.FitStatus;
import dev.flypaper.model.Samples;
import dev.flypaper.model.likelihood.MaximumLikelihood;
import dev.flypaper.model.likelihood.PostEstimation;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.WeightedSample;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class WrittenDemandTest {
    private static final String REFORM =
            "welfare = true, scenarios { same {}, mean_row { at = means, budget.income = \"more\" }, richer.budget.income = more }\n";

    /** The three kinds of budget under each form, and a corner. Written demand has no jumps. */
    static Stream<RandomBudgets> samples() {
        return RandomBudgets.all(30)
                .filter(sample -> sample.extra() == RandomBudgets.Extra.NONE)
                .flatMap(sample -> sample.form().inLogs() ? Stream.of(sample) : Stream.of(sample, withCorner(sample)));
    }

    private static RandomBudgets withCorner(RandomBudgets sample) {
        String model = sample.model() + "budget.corner = true\n";
        double[] parameters = sample.with(0, sample.parameters()[0] - 18).parameters();
        return new RandomBudgets(
                sample.kind(),
                sample.form(),
                sample.extra(),
                model,
                Fixtures.simulate(model, sample.frame(), parameters, 1),
                parameters);
    }

    private static String twin(RandomBudgets sample) {
        return sample.model() + "form = null, demand { scale = "
                + (sample.form().inLogs() ? "log" : "level") + ", terms = "
                + (sample.form().logsPrice() ? "[\"ln(abs(P))\", \"ln(M)\"]" : "[P, M]") + " }\n";
    }

    @ParameterizedTest
    @MethodSource("samples")
    void aNamedFormEqualsItsWrittenTwin(RandomBudgets sample) {
        ModelFrame frame = sample.frame()
                .withNumbers("more", Matrices.plus(sample.frame().numbers("income"), 9, Matrices.filled(30, 1)));
        double[] expected = everything(sample.model() + REFORM, frame, sample.parameters());
        double[] found = everything(twin(sample) + REFORM, frame, sample.parameters());
        assertThat(Matrices.isFinite(expected)).isTrue();
        assertThat(found[0]).as("the log-likelihood").isCloseTo(expected[0], within(1e-8));
        for (int j = 0; j < expected.length; j++) {
            assertThat(found[j]).as("value %d", j).isCloseTo(expected[j], within(1e-6 * (1 + Math.abs(expected[j]))));
        }
    }

    /** The log-likelihood, its gradient, the elasticities and the scenarios. */
    private static double[] everything(String model, ModelFrame frame, double[] parameters) {
        KinkedLikelihood likelihood = Fixtures.likelihood(model, frame);
        KinkedBlock block = likelihood.prepare(frame);
        double[] gradient = new double[parameters.length];
        double[] all = {
            likelihood
                    .weigh(block, Matrices.filled(frame.size(), 1))
                    .evaluate(Fixtures.point(likelihood, parameters), gradient)
        };
        all = Concat.join(all, gradient);
        for (PostEstimation<KinkedBlock> part : likelihood.postEstimation()) {
            all = Concat.join(all, part.values(WeightedSample.of(block, Samples.ones(frame.size())), parameters));
        }
        return all;
    }

    @ParameterizedTest
    @EnumSource(RandomBudgets.Kind.class)
    void aTwinReachesTheSameMaximum(RandomBudgets.Kind kind) {
        RandomBudgets sample = RandomBudgets.of(kind, DemandForm.SEMILOG, 300);
        Estimate named = climb(sample.model(), sample.frame(), sample.parameters());
        assertThat(named.status()).isEqualTo(FitStatus.OK);
        assertThat(climb(twin(sample), sample.frame(), sample.parameters()).logLikelihood())
                .isCloseTo(named.logLikelihood(), within(1e-6));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            scale = level, terms = ["M / P", "1 / P"]                  | 12 2 0.003 4 7 1.8
            scale = log, terms = ["ln(P)", "ln(P)^2", "ln(M)"]         | 0.9 0.1 -0.5 -0.08 0.29 0.35 0.09

            """)
    void aFreeFitRecoversSimulatedParameters(String demand, String truth) {
        RandomBudgets sample = RandomBudgets.of(RandomBudgets.Kind.TARIFF, DemandForm.SEMILOG, 200);
        String model = sample.model() + "form = null, demand { " + demand + " }";
        double[] parameters =
                Stream.of(truth.split(" ", -1)).mapToDouble(Double::parseDouble).toArray();
        Samples.Fitted<?> fitted = Samples.fit(model, Fixtures.simulate(model, sample.frame(), parameters, 7));
        for (int j = 0; j < parameters.length; j++) {
            String term = fitted.estimator().terms().get(j);
            assertThat(fitted.value(term)).as(term).isCloseTo(parameters[j], within(3.5 * fitted.modelError(term)));
        }
    }

    /** Outcomes that rise with the price put the maximum on the condition, which must then hold on every row. */
    @Test
    void theSlutskyConditionBindsOnEveryRow() {
        RandomBudgets sample = RandomBudgets.of(RandomBudgets.Kind.TARIFF, DemandForm.LINEAR, 60);
        RandomStream random = new RandomStream(1);
        ModelFrame frame = sample.frame()
                .withNumbers(
                        "q",
                        Arrays.stream(sample.frame().numbers("price4"))
                                .map(price -> 60 + 3 * price + 3 * random.normal())
                                .toArray());
        String model =
                sample.model() + "form = null, demand.terms = [P, \"P * P\", \"P * cost\"], fixed.\"sigma:noise\" = 2";
        Estimate estimate = climb(
                model,
                frame,
                Fixtures.likelihood(model, frame).startValues().defaults().get(0));
        assertThat(estimate.message()).contains("Slutsky");
        KinkedLikelihood likelihood = Fixtures.likelihood(model, frame);
        LocalMaxima maxima = new LocalMaxima(
                likelihood.prepare(frame).budgets(), likelihood.layout().read(estimate.values()));
        assertThat(IntStream.range(0, frame.size())).allMatch(row -> maxima.layOut(row) && maxima.obeysSlutsky(1e-8));
    }

    private static Estimate climb(String model, ModelFrame frame, double[] start) {
        KinkedLikelihood likelihood = Fixtures.likelihood(model, frame);
        return MaximumLikelihood.of(likelihood, Samples.model(model).fixed().orElseThrow())
                .climb(WeightedSample.of(likelihood.prepare(frame), Samples.ones(frame.size())), start);
    }
}
