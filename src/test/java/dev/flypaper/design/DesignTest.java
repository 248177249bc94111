package dev.flypaper.design;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flypaper.model.Samples;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.WeightedSample;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Expected matrices are written out by hand. */
class DesignTest {
    private final ModelFrame frame = new Samples(4)
            .number("x", new double[] {1, 2, 3, 6})
            .expression("x * x", new double[] {1, 4, 9, 36}, "x", new double[] {2, 4, 6, 12})
            .number("twice", new double[] {3, 5, 7, 13})
            .text("region", List.of("north", "west", "south", "west"))
            .text("nation", List.of("a", "a", "a", "a"))
            .frame();
    private final Design design = Design.of(frame.schema(), List.of("x", "region", "x * x"));

    @Test
    void theColumnsAreKnownFromTheSchema() {
        assertThat(design.names()).containsExactly("x", "region=south", "region=west", "x * x");
        assertThat(design.width()).isEqualTo(4);
        assertThat(Design.of(frame.schema(), List.of("nation")).names())
                .as("a factor of one level")
                .isEmpty();
    }

    @Test
    void aFactorStaysCodesAndActsAsItsDummies() {
        DesignMatrix matrix = design.matrix(frame);
        assertThat(matrix.terms().get(1).codes()).isSameAs(frame.codes("region"));
        assertThat(matrix.withConstant().between(1, 3))
                .isDeepEqualTo(new double[][] {{1, 1}, {2, 3}, {0, 1}, {1, 0}, {4, 9}});
        assertThat(matrix.select(new int[] {3, 0})).isDeepEqualTo(new double[][] {{6, 1}, {0, 0}, {1, 0}, {36, 1}});
        assertThat(matrix.times(new double[] {9, 1, 100, 1000, -1}, 1)).containsExactly(0, 998, 94, 970);
    }

    @Test
    void aDerivativeGoesThroughEveryRegressorThatUsesTheVariable() {
        assertThat(design.derivative(frame, "x").dense())
                .isDeepEqualTo(new double[][] {{1, 1, 1, 1}, new double[4], new double[4], {2, 4, 6, 12}});
    }

    @Test
    void counterfactualRowsAllHaveOneLevel() {
        assertThat(design.matrix(frame.at(
                                new ModelFrame.Level(design.regressors().get(1).expression(), 1)))
                        .dense())
                .isDeepEqualTo(new double[][] {{1, 2, 3, 6}, {1, 1, 1, 1}, new double[4], {1, 4, 9, 36}});
    }

    @Test
    void aCollinearColumnIsNamedWithWhatItIsMadeOf() {
        Design dependent = Design.of(frame.schema(), List.of("x", "x * x", "twice"));
        QrFactor factor =
                Columns.factor(WeightedSample.of(dependent.matrix(frame).withConstant(), Samples.ones(4)));
        assertThat(Collinearity.among(factor, dependent.names()))
                .contains("the regressor 'twice' is collinear with 'x'");
        assertThat(Collinearity.among(factor, dependent.names().subList(0, 2))).isEmpty();
    }
}
