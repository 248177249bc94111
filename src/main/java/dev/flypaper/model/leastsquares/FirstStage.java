package dev.flypaper.model.leastsquares;

import dev.flypaper.api.InputException;
import dev.flypaper.design.Columns;
import dev.flypaper.message.MessageText;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.Diagnostics;
import dev.flypaper.model.TestResult;
import dev.flypaper.numeric.Cholesky;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.numeric.SymmetricEigen;
import dev.flypaper.sample.Sandwich;
import dev.flypaper.sample.Scores;
import dev.flypaper.sample.WeightedSample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The tests that instruments explain the endogenous regressors. A statistic is NaN when there are too few rows or
 * clusters to compute it.
 *
 * @param factor of columns that run: the exogenous regressors, from the constant; the instruments; the endogenous regressors
 * @param absorbed how many further regressors were taken out of every column
 */
public record FirstStage(QrFactor factor, int exogenous, int instruments, int absorbed) {
    /** Staiger and Stock's rule of thumb. */
    private static final double WEAK = 10;

    /** Refuses instruments that leave nothing of an endogenous regressor, since the fit would then be least squares. */
    public void requireResidual(List<String> endogenous) {
        for (int k = 0; k < endogenous.size(); k++) {
            double[] residual = residual(known() + k);
            if (!(Math.sqrt(Matrices.dot(residual, residual)) > QrFactor.DEPENDENT * factor.length(known() + k))) {
                throw new InputException(
                        "The instruments and the other regressors fit the endogenous regressor '" + endogenous.get(k)
                                + "' exactly, so it would be taken as exogenous. Remove the instrument that copies it.");
            }
        }
    }

    /**
     * The tests of each endogenous regressor, named after it when there are several, and a warning if they are weak.
     *
     * @param remedy a sentence for that warning, or nothing
     */
    public Diagnostics diagnose(WeightedSample<Columns> rows, List<String> endogenous, String remedy) {
        List<TestResult> plain = new ArrayList<>();
        List<TestResult> decisive = new ArrayList<>();
        boolean complex = !endogenous.isEmpty() && rows.isComplex();
        for (int k = 0; k < endogenous.size(); k++) {
            String suffix = endogenous.size() == 1 ? "" : ":" + endogenous.get(k);
            int column = known() + k;
            Sandwich sandwich = Sandwich.of(rows, scores(List.of(residualWeights(column))), instruments);
            plain.add(
                    complex
                            ? wald("first-stage" + suffix, effects(column), sandwich)
                            : classical("first-stage" + suffix, column));
            decisive.add(effective("first-stage-robust" + suffix, effects(column), sandwich));
        }
        if (endogenous.size() > 1) {
            decisive.add(craggDonald(endogenous.size()));
        }
        return Diagnostics.of(
                Concat.join(plain, decisive),
                decisive.stream()
                        .flatMap(test -> warning(test, remedy).stream())
                        .toList());
    }

    private int known() {
        return exogenous + instruments;
    }

    private double degrees() {
        return Residuals.observations(factor) - known() - absorbed;
    }

    /** A column's coefficients on the instruments, once the columns are made orthonormal in order. */
    double[] effects(int column) {
        return Arrays.copyOfRange(Matrices.transpose(factor.rows())[column], exogenous, known());
    }

    private double[] residual(int column) {
        return Arrays.copyOfRange(Matrices.transpose(factor.rows())[column], known(), factor.rows().length);
    }

    private TestResult classical(String name, int column) {
        double variance = Matrices.dot(residual(column), residual(column)) / degrees();
        double f =
                degrees() > 1e-6 ? Matrices.dot(effects(column), effects(column)) / instruments / variance : Double.NaN;
        return new TestResult(name, f, instruments, TestResult.tailOfF(f, instruments, degrees()), true, false);
    }

    /** The units' scores add to zero, so they span no more directions than there are degrees of freedom. */
    private TestResult wald(String name, double[] effects, Sandwich sandwich) {
        double f = sandwich.degrees() < instruments
                ? Double.NaN
                : Cholesky.of(sandwich.meat())
                        .map(meat -> Matrices.dot(effects, meat.solve(effects)) / instruments)
                        .orElse(Double.NaN);
        return new TestResult(
                name, f, instruments, TestResult.tailOfF(f, instruments, sandwich.degrees()), false, false);
    }

    /** The effective F of Montiel Olea and Pflueger (2013), with Patnaik's degrees of freedom for its p-value. */
    private TestResult effective(String name, double[] effects, Sandwich sandwich) {
        double trace = Matrices.sum(Matrices.diagonal(sandwich.meat()));
        double[] cells = Matrices.flatten(sandwich.meat());
        double f = degrees() > 1e-6 && sandwich.degrees() >= instruments
                ? Matrices.dot(effects, effects) / trace
                : Double.NaN;
        return new TestResult(
                name,
                f,
                instruments,
                TestResult.tailOfF(f, trace * trace / Matrices.dot(cells, cells), sandwich.degrees()),
                false,
                false);
    }

    /** Cragg and Donald's (1993) F: the least of any combination of the endogenous regressors. */
    private TestResult craggDonald(int count) {
        double[][] explained =
                IntStream.range(0, count).mapToObj(k -> effects(known() + k)).toArray(double[][]::new);
        double[][] left =
                IntStream.range(0, count).mapToObj(k -> residual(known() + k)).toArray(double[][]::new);
        // The reciprocal of the largest root the other way round, since residuals may be collinear, as with age and
        // experience.
        double largest = Cholesky.of(Matrices.times(explained, Matrices.transpose(explained)))
                .map(root -> Matrices.transpose(new QrFactor(root.upper()).inverse()))
                .map(inverse -> SymmetricEigen.of(
                                Matrices.sandwich(inverse, Matrices.times(left, Matrices.transpose(left))))
                        .values()[count - 1])
                .orElse(Double.POSITIVE_INFINITY);
        double statistic = degrees() > 1e-6 ? degrees() / largest : Double.NaN;
        int spare = instruments - count + 1;
        return new TestResult(
                "identification",
                statistic / instruments,
                spare,
                TestResult.chiSquare("", statistic, spare).pValue(),
                true,
                false);
    }

    private static Optional<Notice> warning(TestResult test, String remedy) {
        if (Double.isNaN(test.statistic())) {
            return Optional.of(NoticeCode.WEAK_INSTRUMENTS.of(
                    "The strength of the instruments is unknown: there are too few rows or clusters for"
                            + " the F of the test '" + test.name() + "'."));
        }
        return test.statistic() >= WEAK
                ? Optional.empty()
                : Optional.of(NoticeCode.WEAK_INSTRUMENTS.of("The instruments are weak: the test '" + test.name()
                        + "' has F = " + MessageText.rounded(test.statistic())
                        + ", below 10. The estimates may be biased, and their"
                        + " intervals may cover less often than they claim." + (remedy.isEmpty() ? "" : " " + remedy)));
    }

    /** The weights on the columns that give one's residual on the exogenous regressors and the instruments. */
    double[] residualWeights(int column) {
        double[] weights = Arrays.copyOf(Matrices.scaled(-1, factor.regress(column, known())), column + 1);
        weights[column] = 1;
        return weights;
    }

    /** Each orthonormal instrument times each of some residuals, which are given as weights on the columns. */
    Scores<Columns> scores(List<double[]> residuals) {
        double[][] orthonormal =
                Arrays.copyOfRange(Matrices.transpose(factor.leading(known()).inverse()), exogenous, known());
        return (columns, sink) -> columns.forEachRow((row, i) -> {
            double[] own = Matrices.times(orthonormal, row);
            sink.accept(
                    i,
                    Concat.join(residuals.stream()
                            .map(weights -> Matrices.scaled(Matrices.dot(weights, row), own))
                            .toArray(double[][]::new)));
        });
    }
}
