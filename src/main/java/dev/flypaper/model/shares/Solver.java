package dev.flypaper.model.shares;

import dev.flypaper.model.FitException;
import dev.flypaper.model.Rows;
import dev.flypaper.model.squares.Basis;
import dev.flypaper.model.squares.Column;
import dev.flypaper.model.squares.Lists;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.Triangle;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/** Fits a sample in two passes, one for the sums by category and period and one for the rest; random effects take three. */
record Solver(Effects effects, List<Column> regressors, int categories, int periods) implements Serializable {
    /** For the pooled step of random effects, and for the last step of any. */
    record Bases(Basis pooled, Basis last) implements Serializable {}

    /** Gives the factor of the swept columns in the last step, or else in the pooled one. */
    private interface Factoring {
        Triangle of(Sweep sweep, boolean last);
    }

    List<String> parameters() {
        return Lists.join(
                Column.names(regressors),
                effects == Effects.RANDOM ? List.of("sigma:error", "sigma:category") : List.of("sigma:error"));
    }

    /** Checks the full sample, and learns its scales. */
    Bases learn(Rows<Panel> rows) {
        Factoring exact = (sweep, last) -> Basis.decompose(rows.map((panel, weights) -> sweep.apply(panel)));
        if (effects == Effects.FIXED) {
            // So that a regressor that the periods alone absorb is blamed on them.
            new Solver(Effects.NONE, regressors, categories, periods).solve(rows, exact);
        }
        Solution solution = solve(rows, exact);
        return new Bases(
                new Basis(solution.pooled().triangle()),
                new Basis(solution.regression().triangle()));
    }

    /**
     * Fits a sample.
     *
     * @throws FitException when these rows cannot be fitted
     */
    Solution solve(Rows<Panel> rows, Bases bases) {
        return solve(
                rows,
                (sweep, last) ->
                        (last ? bases.last() : bases.pooled()).factor(rows, (panel, weights) -> sweep.apply(panel)));
    }

    private Solution solve(Rows<Panel> rows, Factoring factoring) {
        Totals totals = Totals.of(rows, categories, periods, effects != Effects.NONE);
        if (totals.observations() == 0) {
            throw new FitException("no row has any weight");
        }
        Copies copies = Copies.of(totals.byCategory(), totals.byPeriod());
        double contrasts = totals.observations() - Matrices.sum(copies.periods());
        double degrees = contrasts - regressors.size() - (effects == Effects.FIXED ? freeEffects(totals, copies) : 0);
        if (!(degrees > 1e-6)) {
            throw new FitException("the rows are too few: no degrees of freedom are left for the error");
        }
        Sweep sweep = effects == Effects.FIXED ? Sweep.both(totals, copies, 0) : Sweep.periods(totals);
        Regression first = new Regression(sweep, factoring.of(sweep, effects != Effects.RANDOM));
        requireIndependent(first.triangle(), totals);
        boolean exact = totals.vanishes(regressors.size(), Math.sqrt(first.squares()));
        if (effects != Effects.RANDOM) {
            double logLikelihood = exact ? Double.NaN : logLikelihood(first, totals, copies, contrasts);
            return new Solution(first, first, copies, totals.observations(), degrees, logLikelihood, null);
        }
        Components components = Components.of(totals, copies, first.residual(), first.squares());
        if (exact || !(components.errorVariance() > 1e-12 * components.categoryVariance())) {
            throw new FitException("the estimate of the error's variance is not positive, so effects cannot be random");
        }
        Regression last = first;
        if (components.categoryVariance() > 0) {
            Sweep partial = Sweep.both(totals, copies, components.errorVariance() / components.categoryVariance());
            last = new Regression(partial, factoring.of(partial, true));
        }
        return new Solution(last, first, copies, totals.observations(), degrees, Double.NaN, components);
    }

    /** The categories, less one for each connected part of the panel. */
    private double freeEffects(Totals totals, Copies copies) {
        boolean[] anchors = totals.cells().anchors(categories, periods);
        return Matrices.sum(copies.categories())
                - (double) IntStream.range(0, periods)
                        .filter(t -> anchors[t] && copies.periods()[t] > 0)
                        .count();
    }

    /** Of the log ratios, whose covariance σ²(I + ee') has determinant n_t times a power of σ² in each period. */
    private static double logLikelihood(Regression regression, Totals totals, Copies copies, double contrasts) {
        double sum = contrasts * (Math.log(2 * Math.PI * regression.squares() / contrasts) + 1);
        for (int t = 0; t < totals.periods(); t++) {
            double count = copies.periods()[t];
            sum += count > 0 ? count * Math.log(totals.byPeriod().weights()[t] / count) : 0;
        }
        return -sum / 2;
    }

    private void requireIndependent(Triangle triangle, Totals totals) {
        for (int j = 0; j < regressors.size(); j++) {
            if (totals.vanishes(j, triangle.length(j))) {
                throw new FitException(regressors.get(j).phrase()
                        + (effects == Effects.FIXED
                                ? " is constant within categories, or moves alike in all, so fixed effects absorb it"
                                : " is constant within periods, so it cancels from the shares"));
            }
            if (totals.vanishes(j, triangle.rows()[j][j])) {
                throw new FitException(Column.dependence(triangle, regressors, j) + " within periods"
                        + (effects == Effects.FIXED ? " and categories" : ""));
            }
        }
    }
}
