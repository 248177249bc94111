package dev.flypaper.model.rank;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.flypaper.api.InputException;
import dev.flypaper.bench.RankSizeStudy;
import dev.flypaper.design.RegressorDerivatives;
import dev.flypaper.model.Estimator;
import dev.flypaper.model.Fit;
import dev.flypaper.model.Samples;
import dev.flypaper.model.leastsquares.References;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Schema;
import dev.flypaper.sample.WeightedSample;
import dev.flypaper.sample.Weights;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RankModelTest {
    private static final String MODEL =
            "type = reduced-rank, outcomes = [y1, y2, y3, y4], restricted = [x1, x2, x3], x = [z1]\n";

    private final ModelFrame panel = References.panel();

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void matchesR(int rank) {
        Samples.Fitted<?> fitted = Samples.fit(MODEL + "rank = " + rank, panel, References.byUnit(panel));
        References.assertMatches("rank-" + rank, fitted);
        assertThat(fitted.estimator().terms().contains("share:y1")).isEqualTo(rank == 1);
        assertThat(fitted.fit().freeParameters()).isEqualTo(8 + rank * (7 - rank) + 10);
    }

    @ParameterizedTest
    @ValueSource(strings = {"elasticities = x1", "rank = 2", "outcomes = [y1, y2]"})
    void everyTermHasExactInfluenceValues(String keys) {
        double[] direction = References.normals(new RandomStream(2), panel.size());
        References.assertInfluence(Samples.fit(MODEL + keys, panel), direction, term -> true, 1e-4);
    }

    @Test
    void anElasticityRunsThroughAnInteraction() {
        double[] aid =
                Arrays.stream(panel.numbers("x1")).map(value -> value + 4).toArray();
        double[] income = panel.numbers("w");
        ModelFrame frame = new Samples(panel.size())
                .number("y1", panel.numbers("y1"))
                .number("y2", panel.numbers("y2"))
                .number("aid", aid)
                .number("income", income)
                .number("product", i -> aid[i] * income[i])
                .frame();
        Schema schema = new Schema(
                frame.size(),
                Map.of(),
                Map.of(),
                Set.of(),
                Map.of("aid", List.of("aid"), "product", List.of("aid", "income")));
        RegressorDerivatives derivatives = (regressors, column, points) ->
                new double[][] {{1, Objects.requireNonNull(points.get(0).get("income"))}};
        Weights ones = Samples.ones(frame.size());
        Estimator<?> estimator = Samples.model(
                        "type = reduced-rank, outcomes = [y1, y2], restricted = [aid, product], elasticities = aid")
                .bind(schema, WeightedSample.of(frame, ones), derivatives);
        Samples.Fitted<?> fitted = Samples.Fitted.of(estimator, frame, ones);
        for (String model : List.of("political", "bureaucratic")) {
            double slope = fitted.value(model + ":y2:aid")
                    + fitted.value(model + ":y2:product") * Matrices.sum(income) / income.length;
            assertThat(fitted.value("elasticity:" + model + ":y2:aid"))
                    .isCloseTo(slope * Matrices.sum(aid) / Matrices.sum(panel.numbers("y2")), within(1e-12));
        }
    }

    @Test
    void aReplicateReportsTheStatisticOfOutcomesThatObeyTheNull() {
        Samples.Fitted<?> fitted = Samples.fit(MODEL, panel);
        ModelFrame obedient = panel;
        for (String y : List.of("y1", "y2", "y3", "y4")) {
            for (String x : List.of("x1", "x2", "x3")) {
                double gap = fitted.value("political:" + y + ":" + x) - fitted.value("bureaucratic:" + y + ":" + x);
                obedient = obedient.withNumbers(y, Matrices.plus(obedient.numbers(y), -gap, panel.numbers(x)));
            }
        }
        Weights weights = Weights.counts(
                IntStream.range(0, panel.size()).mapToDouble(i -> i % 3).toArray());
        int last = fitted.estimator().terms().size();
        assertThat(fitted.test("rank").bootstrapped()).isTrue();
        assertThat(fitted.refit(Samples.ones(panel.size())).values()[last]).isCloseTo(0, within(1e-12));
        assertThat(fitted.refit(weights).values()[last])
                .isCloseTo(Samples.fit(MODEL, obedient, weights).test("rank").statistic(), withinPercentage(1e-7));
    }

    @Test
    void thePapersDimensionsGive52DegreesOfFreedom() {
        ModelFrame frame = RankSizeStudy.panel(new RandomStream(1), 105, 0.5);
        assertThat(Samples.fit(RankSizeStudy.MODEL, frame).test("rank").degrees())
                .isEqualTo(52);
    }

    @Test
    void warnsWhenClusteringInflatesTheStatistic() {
        long[] districts = LongStream.range(0, 735).map(i -> i / 7).toArray();
        double[] ones = Matrices.filled(districts.length, 1);
        for (double correlation : new double[] {0, 0.5}) {
            ModelFrame frame = RankSizeStudy.panel(new RandomStream(1), 105, correlation);
            Fit<?> fit = Samples.fit(RankSizeStudy.MODEL, frame, new Weights(ones, ones, districts))
                    .fit();
            assertThat(fit.diagnostics().warnings()).hasSize(correlation > 0 ? 1 : 0);
        }
    }

    /** A test of size 5% rejects more than 9 of 60 samples with probability 0.0007. */
    @Test
    void theClusteredBootstrapHoldsItsSizeWhereTheChiSquareDoesNot() {
        double[] rejected = RankSizeStudy.rejections(60, 39, 105, 0.5);
        assertThat(rejected[0]).as("chi-square").isGreaterThan(0.8);
        assertThat(Arrays.stream(rejected).skip(1).max().orElseThrow())
                .as("bootstrap")
                .isLessThan(9.5 / 60);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            outcome = y1                | Unknown key 'model.outcome'
            outcomes = [y1, y2, total]  | the outcome 'total' is collinear with 'y1', 'y2'. No outcome may be a total
            outcomes = [y1, y2], x = total | the outcome 'y2' is collinear with 'total', 'y1'
            x = [y1]                    | 'y1' is in both
            outcomes = y1               | at least 2 outcomes
            rank = 3                    | gives 3 regressors, but a rank of 3
            rank = 0                    | model.rank is 0
            restricted = []             | model.restricted is required
            elasticities = z1           | 'z1', which is not a numeric column used by x1, x2, x3
            """)
    void refuses(String keys, String message) {
        ModelFrame frame = panel.withNumbers("total", Matrices.plus(panel.numbers("y1"), 1, panel.numbers("y2")));
        assertThatThrownBy(() -> Samples.fit(MODEL + keys, frame))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }
}
