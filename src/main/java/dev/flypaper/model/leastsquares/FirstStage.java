package dev.flypaper.model.leastsquares;

import dev.flypaper.design.Columns;
import dev.flypaper.message.MessageText;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.TestResult;
import dev.flypaper.numeric.Cholesky;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.sample.ClusterScoreSums;
import dev.flypaper.sample.Scores;
import dev.flypaper.sample.WeightedSample;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Beta;

/**
 * The F test that instruments explain an endogenous regressor. It is the classical F, or the cluster-robust Wald F when
 * the weights carry clusters, and NaN when there are too few rows or clusters to compute it.
 *
 * @param factor of columns that run: the exogenous regressors, from the constant; the instruments; the endogenous regressors
 * @param absorbed how many further regressors were taken out of every column
 */
public record FirstStage(QrFactor factor, int exogenous, int instruments, int absorbed) {
    /** Staiger and Stock's rule of thumb. */
    private static final double WEAK = 10;

    /** A test for each endogenous regressor, named after it when there are several. */
    public List<TestResult> tests(WeightedSample<Columns> rows, List<String> endogenous) {
        List<String> names =
                endogenous.size() == 1 ? List.of("first-stage") : Concat.prefixed("first-stage:", endogenous);
        return IntStream.range(0, names.size())
                .mapToObj(k -> test(rows, names.get(k), exogenous + instruments + k))
                .toList();
    }

    private TestResult test(WeightedSample<Columns> rows, String name, int column) {
        int known = exogenous + instruments;
        // The regressor's coefficients, once the columns are made orthonormal in order.
        double[] rotated = Matrices.transpose(factor.rows())[column];
        double[] effects = Arrays.copyOfRange(rotated, exogenous, known);
        if (rows.isClustered()) {
            ClusterScoreSums sums = ClusterScoreSums.of(rows, scores(column), instruments);
            // The clusters' scores add to zero, so G of them span at most G − 1 directions.
            double wald = sums.units() <= instruments
                    ? Double.NaN
                    : Cholesky.of(sums.meat())
                            .map(meat -> Matrices.dot(effects, meat.solve(effects)))
                            .orElse(Double.NaN);
            return result(name, wald / instruments, instruments, sums.units() - 1, false);
        }
        double[] residual = Arrays.copyOfRange(rotated, known, column + 1);
        double degrees = rows.totalWeight() - known - absorbed;
        double variance = Matrices.dot(residual, residual) / degrees;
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
    private Scores<Columns> scores(int column) {
        int known = exogenous + instruments;
        double[] coefficients = factor.regress(column, known);
        double[][] orthonormal =
                Arrays.copyOfRange(Matrices.transpose(factor.leading(known).inverse()), exogenous, known);
        return (columns, sink) -> columns.forEachRow((row, i) -> sink.accept(
                i, Matrices.scaled(row[column] - Matrices.dot(coefficients, row), Matrices.times(orthonormal, row))));
    }

    private static TestResult result(String name, double f, int above, double below, boolean assumesIndependence) {
        double pValue = Beta.regularizedBeta(below / (below + above * f), below / 2, above / 2.0);
        return new TestResult(name, f, above, pValue, assumesIndependence, false);
    }
}
