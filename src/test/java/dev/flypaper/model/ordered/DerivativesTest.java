package dev.flypaper.model.ordered;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flypaper.design.Design;
import dev.flypaper.model.Samples;
import dev.flypaper.model.likelihood.BatchObjective;
import dev.flypaper.model.likelihood.BatchObjective.EvaluationRequest;
import dev.flypaper.model.likelihood.BatchObjective.Need;
import dev.flypaper.model.likelihood.Likelihood;
import dev.flypaper.numeric.Cholesky;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.numeric.RowWeights;
import dev.flypaper.optimize.Objective;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.WeightedSample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class DerivativesTest {

    private final RandomStream random = new RandomStream(4);

    @ParameterizedTest
    @EnumSource(Link.class)
    void eachLinksDerivativesAgreeWithDifferences(Link link) {
        ModelFrame frame = Surveys.ordered(700, 5);
        assertDerivatives(plain(link, frame), frame, new double[] {0.3, -0.2, 0.1, 0.5, -1, 0.2, 0.9});
    }

    /** The value and gradient come from tiles, and the scores and information from single rows. */
    @ParameterizedTest
    @EnumSource(Link.class)
    void soDoThoseWithAScaleAndNonparallelSlopes(Link link) {
        ModelFrame frame = Surveys.ordered(700, 5);
        Thresholds thresholds = new Thresholds(
                index(link, frame, "a"),
                Design.of(frame.schema(), List.of("b")),
                Design.of(frame.schema(), List.of("group")));
        assertDerivatives(
                GeneralizedLikelihood.bind(
                        thresholds, WeightedSample.of(frame, Samples.ones(frame.size())), Set.of(), List.of()),
                frame,
                new double[] {0.3, -1, 0.2, 0.9, 0.1, 0.15, 0.05, 0.2, -0.1});
    }

    @Test
    void theJointModelsDerivativesAgreeWithDifferences() {
        ModelFrame frame = Surveys.sorted(500, 6);
        WeightedSample<ModelFrame> rows = WeightedSample.of(frame, Samples.ones(frame.size()));
        Likelihood<OrderedBlock> joint = ControlLikelihood.bind(
                new ControlFunction(
                        index(Link.PROBIT, frame, "income", "spending"),
                        Design.of(frame.schema(), List.of("income", "first", "second")),
                        "spending"),
                rows,
                List.of());
        assertDerivatives(joint, frame, new double[] {0.3, -0.6, -0.5, 0.4, 0.3, 17, 0.4, 0.6, -0.3, 1.2});
    }

    /** Large slopes and close cuts send tiles to the fallback in logs. */
    @ParameterizedTest
    @CsvSource({
        "PROBIT, 0.3, 0.7",
        "PROBIT, 5, 0.7",
        "PROBIT, 30, 0.7",
        "PROBIT, 0.3, 1e-7",
        "LOGIT, 0.3, 0.7",
        "LOGIT, 300, 0.7",
        "LOGIT, 0.3, 1e-7",
        "CLOGLOG, 0.3, 0.7",
        "CLOGLOG, 3, 0.7",
        "CLOGLOG, 0.3, 1e-7",
        "LOGLOG, 0.3, 0.7",
        "LOGLOG, 3, 0.7"
    })
    void theVectorKernelAgreesWithThePlainOne(Link link, double scale, double gap) {
        ModelFrame frame = Surveys.ordered(1100, 7);
        OrderedBlock block = plain(link, frame).prepare(frame);
        List<RowWeights> weights = new ArrayList<>();
        List<EvaluationRequest> requests = new ArrayList<>();
        for (int k = 0; k < 6; k++) {
            weights.add(RowWeights.of(block.sort(weights(frame))));
            double[] point = {scale * random.normal(), scale * random.normal(), 0.1, -0.2, -0.5, -0.5 + gap, 1};
            requests.add(new EvaluationRequest(k, point, Need.GRADIENT_AND_VALUE));
        }
        double[] plain = Matrices.flatten(new ScalarOrderedKernel().evaluate(block, weights, requests));
        double[] vector = Matrices.flatten(new VectorOrderedKernel().evaluate(block, weights, requests));
        for (int i = 0; i < plain.length; i++) {
            assertThat(vector[i]).isCloseTo(plain[i], within(1e-11 * (100 + Math.abs(plain[i]))));
        }
        requests.replaceAll(request -> new EvaluationRequest(request.resample(), request.point(), Need.VALUE));
        double[][] alone = new VectorOrderedKernel().evaluate(block, weights, requests);
        for (int k = 0; k < alone.length; k++) {
            double value = plain[8 * k + 7];
            assertThat(alone[k][7]).isCloseTo(value, within(1e-11 * Math.abs(value)));
        }
    }

    /** In units of standard errors, which is the gradient over √n. */
    @ParameterizedTest
    @CsvSource({"0.3, 0.7, 5e-5", "1, 0.05, 5e-3", "0.3, 1e-7, 1e-5"})
    void theRoughKernelAgreesWithThePlainOne(double scale, double gap, double tolerance) {
        ModelFrame frame = Surveys.ordered(9000, 7);
        OrderedBlock block = plain(Link.PROBIT, frame).prepare(frame);
        List<RowWeights> weights = Stream.generate(() -> RowWeights.of(block.sort(weights(frame))))
                .limit(11)
                .toList();
        BatchObjective plain = requests -> new ScalarOrderedKernel().evaluate(block, weights, requests);
        for (int moves : new int[] {0, 1}) {
            List<EvaluationRequest> requests = IntStream.range(0, 11)
                    .mapToObj(k -> new EvaluationRequest(
                            k,
                            new double[] {scale, 0.02 * k * moves, 0.1, -0.2, -0.5, -0.5 + gap, 1},
                            k == 4 ? Need.GRADIENT_AND_VALUE : Need.ROUGH_GRADIENT))
                    .toList();
            double[][] expected = plain.evaluate(requests);
            double[][] rough = new RoughProbitKernel(block, weights, plain).evaluate(requests);
            assertThat(rough[4]).containsExactly(expected[4]);
            for (int k = 0; k < 11; k++) {
                assertThat(Arrays.copyOf(rough[k], 7))
                        .containsExactly(Arrays.copyOf(expected[k], 7), within(tolerance * Math.sqrt(9000)));
            }
        }
    }

    @Test
    void leveragesAddUpToTheNumberOfParameters() {
        ModelFrame frame = Surveys.ordered(700, 5);
        OrderedLikelihood likelihood = plain(Link.PROBIT, frame);
        OrderedBlock block = likelihood.prepare(frame);
        double[] point = {0.3, -0.2, 0.1, 0.5, -1, 0.2, 0.9};
        double[][] information =
                likelihood.weigh(block, Matrices.filled(frame.size(), 1)).information(point);
        double[] total = new double[1];
        likelihood
                .leverages(point, Cholesky.of(information).orElseThrow().inverse())
                .orElseThrow()
                .visit(block, (row, leverage) -> total[0] += leverage[0]);
        assertThat(total[0]).isCloseTo(point.length, within(1e-9));
    }

    private void assertDerivatives(Likelihood<OrderedBlock> likelihood, ModelFrame frame, double[] point) {
        OrderedBlock block = likelihood.prepare(frame);
        double[] weights = weights(frame);
        Objective part = likelihood.weigh(block, weights);
        double[] sums = BatchObjective.gradientThenValue(part, point);
        double[][] information = part.information(point);
        double[] scores = new double[point.length];
        likelihood.scores(point).visit(block, (row, score) -> Matrices.addTo(scores, weights[row], score));
        for (int j = 0; j < point.length; j++) {
            double[] step = Matrices.identity(point.length)[j];
            double[] slopes = Matrices.scaled(
                    5e4,
                    Matrices.plus(
                            BatchObjective.gradientThenValue(part, Matrices.plus(point, 1e-5, step)),
                            -1,
                            BatchObjective.gradientThenValue(part, Matrices.plus(point, -1e-5, step))));
            assertThat(sums[j]).isCloseTo(slopes[point.length], within(1e-5)).isCloseTo(scores[j], within(1e-8));
            for (int k = 0; k < point.length; k++) {
                assertThat(information[j][k]).isCloseTo(-slopes[k], within(1e-4));
            }
        }
    }

    private double[] weights(ModelFrame frame) {
        return DoubleStream.generate(() -> 0.7 * random.nextInt(3))
                .limit(frame.size())
                .toArray();
    }

    private static OrderedLikelihood plain(Link link, ModelFrame frame) {
        return OrderedLikelihood.bind(
                index(link, frame, "a", "b", "group"),
                WeightedSample.of(frame, Samples.ones(frame.size())),
                Set.of(),
                List.of());
    }

    private static LatentIndex index(Link link, ModelFrame frame, String... regressors) {
        return LatentIndex.of(
                link,
                new OutcomeLevels("answer", frame.schema().levels("answer")),
                Design.of(frame.schema(), List.of(regressors)),
                WeightedSample.of(frame, Samples.ones(frame.size())));
    }
}
