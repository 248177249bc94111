package dev.flypaper.model.leastsquares;

import dev.flypaper.design.Regressors;
import dev.flypaper.message.MessageText;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.TestResult;
import dev.flypaper.numeric.Cholesky;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.sample.ClusterScoreSums;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Scores;
import dev.flypaper.sample.WeightedSample;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.special.Beta;

/** The F test that instruments explain an endogenous regressor. */
public final class FirstStage {
    /** Staiger and Stock's rule of thumb. */
    private static final double WEAK = 10;

    private FirstStage() {}

    /**
     * The F of the instruments in the regression of {@code endogenous} on a constant, x and the instruments, which must
     * be independent. It is the classical F, or the cluster-robust Wald F when the weights carry clusters, and NaN
     * when there are too few rows or clusters to compute it.
     */
    public static TestResult test(
            WeightedSample<ModelFrame> rows, String name, String endogenous, List<String> x, List<String> instruments) {
        List<String> regressors =
                Stream.of(x, instruments).flatMap(List::stream).toList();
        WeightedSample<double[][]> columns = rows.map((frame, weights) -> {
            double[][] design = Regressors.withConstant(frame.design(regressors), frame.size());
            double[][] all = Arrays.copyOf(design, design.length + 1);
            all[design.length] = frame.numbers(endogenous);
            return all;
        });
        int excluded = rows.reduce(
                (frame, weights) -> frame.schema().names(instruments).size(), (first, second) -> first);
        return test(columns, name, excluded);
    }

    /**
     * A test for each endogenous regressor, named after it when there are several.
     *
     * @param rows whose columns run: this many exogenous regressors, from the constant; this many instruments; and the
     *     endogenous regressors
     */
    public static List<TestResult> each(
            WeightedSample<double[][]> rows, int exogenous, int instruments, List<String> endogenous) {
        int known = exogenous + instruments;
        return IntStream.range(0, endogenous.size())
                .mapToObj(k -> test(
                        rows.map((columns, weights) ->
                                Concat.join(Arrays.copyOf(columns, known), new double[][] {columns[known + k]})),
                        endogenous.size() == 1 ? "first-stage" : "first-stage:" + endogenous.get(k),
                        instruments))
                .toList();
    }

    /** On columns that end with this many instruments and then the endogenous regressor. */
    private static TestResult test(WeightedSample<double[][]> rows, String name, int instruments) {
        QrFactor triangle = PreconditionedCholeskyQr.decompose(rows);
        int last = triangle.rows().length - 1;
        // The instruments' coefficients, once the columns are made orthonormal in order.
        double[] effects = IntStream.range(last - instruments, last)
                .mapToDouble(j -> triangle.rows()[j][last])
                .toArray();
        if (rows.reduce((columns, weights) -> weights.clusters() != null, Boolean::logicalOr)) {
            ClusterScoreSums sums = ClusterScoreSums.of(rows, scores(triangle, instruments), instruments);
            // The clusters' scores add to zero, so G of them span at most G − 1 directions.
            double wald = sums.units() <= instruments
                    ? Double.NaN
                    : Cholesky.of(sums.meat())
                            .map(meat -> Matrices.dot(effects, meat.solve(effects)))
                            .orElse(Double.NaN);
            return result(name, wald / instruments, instruments, sums.units() - 1, false);
        }
        double degrees = rows.totalWeight() - last;
        double variance = triangle.rows()[last][last] * triangle.rows()[last][last] / degrees;
        double statistic = degrees > 0 ? Matrices.dot(effects, effects) / instruments / variance : Double.NaN;
        return result(name, statistic, instruments, degrees, true);
    }

    /** A sentence for the reader when the instruments are weak, or their strength is unknown. */
    public static Optional<Notice> warning(TestResult test) {
        if (Double.isNaN(test.statistic())) {
            return Optional.of(NoticeCode.WEAK_INSTRUMENTS.of(
                    "The strength of the instruments is unknown: there are too few rows or clusters for"
                            + " the F of the test '" + test.name() + "'."));
        }
        return test.statistic() >= WEAK
                ? Optional.empty()
                : Optional.of(NoticeCode.WEAK_INSTRUMENTS.of("The instruments are weak: the test '" + test.name()
                        + "' has F = "
                        + MessageText.rounded(test.statistic()) + ", below 10. The estimates may be biased, and their"
                        + " intervals may cover less often than they claim."));
    }

    /** Each orthonormal instrument times the residual. */
    private static Scores<double[][]> scores(QrFactor triangle, int instruments) {
        int last = triangle.rows().length - 1;
        double[] coefficients = triangle.regress(last, last);
        QrFactor regressors = triangle.select(IntStream.range(0, last).toArray());
        double[][] orthonormal = Arrays.copyOfRange(Matrices.transpose(regressors.inverse()), last - instruments, last);
        return (columns, sink) -> {
            double[] row = new double[last];
            for (int i = 0; i < columns[last].length; i++) {
                for (int j = 0; j < last; j++) {
                    row[j] = columns[j][i];
                }
                double residual = columns[last][i] - Matrices.dot(coefficients, row);
                sink.accept(i, Matrices.scaled(residual, Matrices.times(orthonormal, row)));
            }
        };
    }

    private static TestResult result(String name, double f, int above, double below, boolean assumesIndependence) {
        double pValue = Beta.regularizedBeta(below / (below + above * f), below / 2, above / 2.0);
        return new TestResult(name, f, above, pValue, assumesIndependence, false);
    }
}
