package dev.flypaper.inference;

import dev.flypaper.inference.intervals.ConfidenceSet;
import dev.flypaper.inference.intervals.Interval;
import dev.flypaper.inference.intervals.IntervalType;
import dev.flypaper.inference.resampling.WildSigns;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.Regression;
import dev.flypaper.numeric.Cholesky;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.Netlib;
import dev.flypaper.numeric.RandomStream;
import dev.ludovic.netlib.blas.BLAS;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The restricted wild bootstrap-t of a regression, without refitting (Roodman, MacKinnon, Nielsen and Webb 2019). A term
 * is Σ w·a·y. With the null imposed the residuals are u, and with a unit's signs v the new residuals are M(u·v). So a
 * draw's numerator, and each unit's score in its denominator, are linear in v.
 */
public final class WildRegression {
    /** More would change no p-value that matters, and each draw is held in memory. */
    private static final int MOST_DRAWS = 999_999;

    /** Signs are kept for every term's use while there are no more of them than this. */
    private static final int MOST_KEPT = 1 << 23;

    private static final int AT_ONCE = 32;

    private final Regression.Rows rows;
    private final double[] weights;
    private final WildSigns signs;
    private final int[] unitOf;
    private final int units;
    private final int draws;
    private final Map<Integer, double[]> kept = new HashMap<>();

    public WildRegression(Regression.Rows rows, double[] weights, WildSigns signs, int replicates) {
        this.rows = rows;
        this.weights = weights;
        this.signs = signs;
        unitOf = signs.unitOfRows();
        units = signs.units();
        draws = Math.min(replicates, MOST_DRAWS);
    }

    /** The values of a term that the test does not reject. A value d below the estimate has u = e + d·a/Σ w·a². */
    public Interval invert(double estimate, double[] influence, double level) {
        double[] loadings = rows.loadings().apply(influence);
        double[] observed = byUnit(loadings, rows.residuals());
        double variance = Matrices.dot(observed, observed);
        if (!(variance > 0)) {
            return Interval.undefined(
                    IntervalType.INVERTED, NoticeCode.NO_INTERVAL.of("the term has no robust error to studentize by"));
        }
        UnitScores fixed = new UnitScores(loadings, rows.residuals());
        UnitScores moving = new UnitScores(loadings, Matrices.scaled(1 / inner(loadings, loadings), loadings));
        // For each draw, the numerator's two coefficients in d and the squared denominator's three.
        double[][] terms = new double[5][draws];
        forEachDraw(List.of(fixed, moving), (draw, numerators, scores) -> {
            terms[0][draw] = numerators[0];
            terms[1][draw] = numerators[1];
            terms[2][draw] = Matrices.dot(scores[0], scores[0]);
            terms[3][draw] = 2 * Matrices.dot(scores[0], scores[1]);
            terms[4][draw] = Matrices.dot(scores[1], scores[1]);
        });
        return new ConfidenceSet(
                        value -> pValue(terms, estimate - value, variance), estimate, Math.sqrt(variance), level)
                .spanned(IntervalType.INVERTED, estimate);
    }

    private double pValue(double[][] terms, double gap, double variance) {
        // Signs that are all alike give the sample's own statistic, which must not be lost to rounding.
        double square = gap * gap / variance * (1 - 1e-9);
        int reached = 0;
        for (int draw = 0; draw < draws; draw++) {
            double numerator = terms[0][draw] + gap * terms[1][draw];
            reached +=
                    numerator * numerator >= square * (terms[2][draw] + gap * (terms[3][draw] + gap * terms[4][draw]))
                            ? 1
                            : 0;
        }
        return (1.0 + reached) / (draws + 1);
    }

    /** Of the Wald test that some terms, which have these values and rows of influence, are all 0. */
    public double pValue(double[] values, double[][] influence) {
        double[][] loadings = Arrays.stream(influence).map(rows.loadings()).toArray(double[][]::new);
        double[][] products = Arrays.stream(loadings)
                .map(first -> Arrays.stream(loadings)
                        .mapToDouble(second -> inner(first, second))
                        .toArray())
                .toArray(double[][]::new);
        double observed = wald(
                values,
                Arrays.stream(loadings)
                        .map(each -> byUnit(each, rows.residuals()))
                        .toArray(double[][]::new));
        Cholesky root = Cholesky.of(products).orElse(null);
        if (root == null || Double.isNaN(observed)) {
            return Double.NaN;
        }
        double[] restricted = Matrices.plus(rows.residuals(), 1, Matrices.times(root.solve(values), loadings));
        int[] reached = {0};
        forEachDraw(
                Arrays.stream(loadings)
                        .map(each -> new UnitScores(each, restricted))
                        .toList(),
                (draw, numerators, scores) -> reached[0] += wald(numerators, scores) < observed * (1 - 1e-9) ? 0 : 1);
        return (1.0 + reached[0]) / (draws + 1);
    }

    private static double wald(double[] values, double[][] scores) {
        return Cholesky.of(Matrices.times(scores, Matrices.transpose(scores)))
                .map(root -> Matrices.dot(values, root.solve(values)))
                .orElse(Double.NaN);
    }

    private interface DrawVisitor {
        void visit(int draw, double[] numerators, double[][] scores);
    }

    private void forEachDraw(List<UnitScores> parts, DrawVisitor visitor) {
        for (int from = 0; from < draws; from += AT_ONCE) {
            int count = Math.min(AT_ONCE, draws - from);
            double[] batch = (long) draws * units <= MOST_KEPT
                    ? kept.computeIfAbsent(from, first -> batch(first, count))
                    : batch(from, count);
            List<double[]> scores =
                    parts.stream().map(part -> part.scores(batch, count)).toList();
            for (int k = 0; k < count; k++) {
                int at = k * units;
                double[] own = Arrays.copyOfRange(batch, at, at + units);
                visitor.visit(
                        from + k,
                        parts.stream()
                                .mapToDouble(part -> Matrices.dot(part.own, own))
                                .toArray(),
                        scores.stream()
                                .map(all -> Arrays.copyOfRange(all, at, at + units))
                                .toArray(double[][]::new));
            }
        }
    }

    private double[] batch(int from, int count) {
        return Matrices.flatten(IntStream.rangeClosed(from + 1, from + count)
                .mapToObj(signs::of)
                .toArray(double[][]::new));
    }

    private double inner(double[] first, double[] second) {
        return Matrices.dot(Matrices.product(weights, first), second);
    }

    /** Each unit's Σ weight·first·second. */
    private double[] byUnit(double[] first, double[] second) {
        double[] sums = new double[units];
        for (int i = 0; i < unitOf.length; i++) {
            sums[unitOf[i]] += weights[i] * first[i] * second[i];
        }
        return sums;
    }

    /** The map from signs v to each unit's Σ w·a·M(u·v): its own part, less what the regressors and the absorbed effects fit. */
    private final class UnitScores {
        private final double[] loadings;
        private final double[] residuals;
        private final double[] own;
        private final double[] ofLoadings;
        private final double[] ofResiduals;

        /** Effects that lie within units fit nothing of a's sum over a unit. */
        private final boolean crossesUnits;

        /** The absorbed part for each unit's sign alone, where that is less work than finding it for each draw. */
        private final double[] tabulated;

        UnitScores(double[] loadings, double[] residuals) {
            this.loadings = loadings;
            this.residuals = residuals;
            own = byUnit(loadings, residuals);
            ofLoadings = Matrices.flatten(Arrays.stream(rows.basis())
                    .map(column -> byUnit(column, loadings))
                    .toArray(double[][]::new));
            ofResiduals = Matrices.flatten(Arrays.stream(rows.basis())
                    .map(column -> byUnit(column, residuals))
                    .toArray(double[][]::new));
            RandomStream random = new RandomStream(0);
            double[] trial =
                    absorbed(DoubleStream.generate(random::normal).limit(units).toArray());
            crossesUnits = Matrices.dot(trial, trial) > 1e-20 * Matrices.dot(own, own);
            tabulated = crossesUnits && units < Math.min(draws, 1000)
                    ? Matrices.flatten(Arrays.stream(Matrices.identity(units))
                            .map(this::absorbed)
                            .toArray(double[][]::new))
                    : new double[0];
        }

        /** For some draws' signs, end to end. */
        double[] scores(double[] batch, int count) {
            double[] scores = new double[batch.length];
            for (int at = 0; at < scores.length; at += units) {
                double[] each = Arrays.copyOfRange(batch, at, at + units);
                System.arraycopy(
                        crossesUnits && tabulated.length == 0
                                ? Matrices.plus(Matrices.product(own, each), -1, absorbed(each))
                                : Matrices.product(own, each),
                        0,
                        scores,
                        at,
                        units);
            }
            BLAS blas = Netlib.blas();
            int columns = rows.basis().length;
            if (columns > 0) {
                double[] fitted = new double[columns * count];
                blas.dgemm("T", "N", columns, count, units, 1, ofResiduals, units, batch, units, 0, fitted, columns);
                blas.dgemm("N", "N", units, count, columns, -1, ofLoadings, units, fitted, columns, 1, scores, units);
            }
            if (tabulated.length > 0) {
                blas.dgemm("N", "N", units, count, units, -1, tabulated, units, batch, units, 1, scores, units);
            }
            return scores;
        }

        private double[] absorbed(double[] unitSigns) {
            double[] flipped = new double[residuals.length];
            Arrays.setAll(flipped, i -> residuals[i] * unitSigns[unitOf[i]]);
            return byUnit(loadings, rows.absorbed().apply(flipped));
        }
    }
}
