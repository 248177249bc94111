package dev.flypaper.model.linear;

import dev.flypaper.design.Aliasing;
import dev.flypaper.design.Columns;
import dev.flypaper.design.Design;
import dev.flypaper.design.GroupSums;
import dev.flypaper.model.Linearization;
import dev.flypaper.model.Regression;
import dev.flypaper.model.leastsquares.OrthonormalBlock;
import dev.flypaper.model.leastsquares.TwoStageFit;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.sample.Leverage;
import dev.flypaper.sample.Schema;
import dev.flypaper.sample.Scores;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * A factor with many levels, fitted through its group means and never as dummies. By the Frisch–Waugh–Lovell theorem the
 * other coefficients are those of the demeaned columns, and a level's intercept is then its mean residual.
 *
 * @param term its place among the terms of the design matrix
 * @param offset the place of its first dummy among the coefficients
 */
record AbsorbedFactor(String expression, List<String> levels, int term, int offset) implements Serializable {
    /** With fewer dummies than this, their cross-products cost less than a second pass over the rows. */
    private static final int MANY = 32;

    /** The widest factor among the regressors that follow the constant, if it has many levels. */
    static Optional<AbsorbedFactor> widest(Design x, Schema schema) {
        return x.regressors().stream()
                .filter(regressor ->
                        regressor.isWholeFactor() && regressor.names().size() >= MANY)
                .max(Comparator.comparingInt(regressor -> regressor.names().size()))
                .map(factor -> {
                    int place = x.regressors().indexOf(factor);
                    int offset = 1 + new Design(x.regressors().subList(0, place)).width();
                    return new AbsorbedFactor(
                            factor.expression(), schema.levels(factor.expression()), 1 + place, offset);
                });
    }

    int dummies() {
        return levels.size() - 1;
    }

    /** A list with an entry for each coefficient, less those of the dummies. */
    <T> List<T> others(List<T> all) {
        return Concat.join(all.subList(0, offset), all.subList(offset + dummies(), all.size()));
    }

    /** One sample's group means.  */
    Demeaned demean(WeightedSample<OrthonormalBlock> rows) {
        GroupSums sums = rows.reduce(
                (block, weights) -> GroupSums.of(
                        codes(block), levels.size(), block.columns().without(term), weights.values()),
                GroupSums::merge);

        double[][] means = sums.means();
        // The constant stays, since its length is the number of observations.
        Arrays.fill(means[0], 0);
        return new Demeaned(this, sums.weights(), means);
    }

    int[] codes(OrthonormalBlock block) {
        return Objects.requireNonNull(block.columns().terms().get(term).codes());
    }

    /**
     * The other columns of one sample, less their means within the factor's levels.
     *
     * @param means as [column][level]
     */
    record Demeaned(AbsorbedFactor factor, double[] weights, double[][] means) implements Serializable {

        Columns columns(OrthonormalBlock block) {
            return GroupSums.subtract(block.columns().without(factor.term), factor.codes(block), means);
        }

        /** The QR factor of these columns, without what is only rounding. */
        QrFactor cleared(QrFactor within) {
            double[] lengths = new double[means.length];
            Arrays.setAll(
                    lengths,
                    j -> Math.hypot(
                            within.length(j), Math.sqrt(Matrices.dot(weights, Matrices.product(means[j], means[j])))));
            return within.withoutRounding(lengths);
        }

        /** All the coefficients, in the order of the terms, with NaN for those that are not identified. */
        double[] coefficients(TwoStageFit fit) {
            double[] residual = fit.residualWeights(0);
            fit.unidentified().stream().forEach(j -> residual[fit.equations().position(j)] = Double.NaN);
            double[][] intercepts = Matrices.transpose(means);
            Arrays.setAll(intercepts, level ->
                    new double[] {weights[level] > 0 ? Aliasing.combine(intercepts[level], residual) : Double.NaN});
            return Matrices.flatten(arrange(Matrices.transpose(new double[][] {fit.identified(0)}), intercepts));
        }

        /** The regression of all the coefficients, given that of the demeaned columns. */
        Regression.Rows widened(Regression.Rows within, OrthonormalBlock block, double[] rowWeights) {
            int[] codes = factor.codes(block);
            UnaryOperator<double[]> levelMeans = values -> {
                double[] totals = GroupSums.totals(codes, weights.length, Matrices.product(rowWeights, values));
                return Arrays.stream(codes)
                        .mapToDouble(code -> totals[code] / weights[code])
                        .toArray();
            };
            int size = within.basis().length;
            // The levels' means take the place of the constant.
            return new Regression.Rows(
                    within.residuals(),
                    Arrays.copyOfRange(within.basis(), 1, size),
                    levelMeans,
                    influence -> Matrices.plus(
                            within.loadings().apply(influence),
                            1,
                            Arrays.stream(codes)
                                    .mapToDouble(code -> influence[size + code] / Math.sqrt(weights[code]))
                                    .toArray()));
        }

        /** After the equation's coordinates comes one for each level: its mean error, times the root of its weight. */
        Linearization<OrthonormalBlock> linearize(TwoStageFit fit) {
            Linearization<Columns> within = fit.linearize();
            int size = fit.equations().size();
            int width = size + weights.length;
            double[][] slopes = Matrices.padded(within.jacobian(), size, width);
            double[][] intercepts = new double[weights.length][width];
            for (int level = 0; level < weights.length; level++) {
                for (int j = 1; j < size; j++) {
                    Matrices.addTo(intercepts[level], -means[fit.equations().position(j)][level], slopes[j]);
                }
                intercepts[level][size + level] = 1 / Math.sqrt(weights[level]);
            }
            double[][] covariance = new double[width][width];
            for (int j = 0; j < width; j++) {
                covariance[j][j] = within.covariance()[0][0];
            }
            double[][] jacobian = arrange(slopes, intercepts);
            return new Linearization<>(
                    jacobian,
                    covariance,
                    jacobian,
                    scores(within.scores(), fit.residualWeights(0), size),
                    Leverage.ofRoots(roots(fit.orthonormal())));
        }

        private Scores<OrthonormalBlock> roots(double[][] orthonormal) {
            return (block, sink) -> {
                int[] codes = factor.codes(block);
                int size = orthonormal.length;
                double[] root = new double[size + weights.length];
                columns(block).forEachRow((row, i) -> {
                    System.arraycopy(Matrices.times(orthonormal, row), 0, root, 0, size);
                    root[size + codes[i]] = 1 / Math.sqrt(weights[codes[i]]);
                    sink.accept(i, root);
                    root[size + codes[i]] = 0;
                });
            };
        }

        private Scores<OrthonormalBlock> scores(Scores<Columns> within, double[] residualWeights, int size) {
            return (block, sink) -> {
                int[] codes = factor.codes(block);
                double[] residuals = columns(block).times(residualWeights);
                double[] scores = new double[size + weights.length];
                within.visit(columns(block), (row, leading) -> {
                    System.arraycopy(leading, 0, scores, 0, size);
                    scores[size + codes[row]] = residuals[row] / Math.sqrt(weights[codes[row]]);
                    sink.accept(row, scores);
                    scores[size + codes[row]] = 0;
                });
            };
        }

        /** A row for each term. The constant is the base level's intercept, and a dummy is its level's less that. */
        private double[][] arrange(double[][] others, double[][] intercepts) {
            for (int level = 1; level < intercepts.length; level++) {
                Matrices.addTo(intercepts[level], -1, intercepts[0]);
            }
            return Concat.join(
                    Arrays.copyOf(intercepts, 1),
                    Arrays.copyOfRange(others, 1, factor.offset),
                    Arrays.copyOfRange(intercepts, 1, intercepts.length),
                    Arrays.copyOfRange(others, factor.offset, others.length));
        }
    }
}
