package dev.flypaper.model.shares;

import dev.flypaper.design.Aliasing;
import dev.flypaper.design.Collinearity;
import dev.flypaper.design.Columns;
import dev.flypaper.design.NamedColumn;
import dev.flypaper.message.FitException;
import dev.flypaper.model.leastsquares.PreconditionedCholeskyQr;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Fits a sample in two passes, one for the sums by category and period and one for the rest; random effects take three. */
record PanelGls(Effects effects, List<NamedColumn> regressors, int categories, int periods) implements Serializable {
    /** For the pooled step of random effects, and for the last step of any. */
    record Bases(PreconditionedCholeskyQr pooled, PreconditionedCholeskyQr last) implements Serializable {}

    /** Gives the factor of the transformed columns in the last step, or else in the pooled one. */
    private interface Factoring {
        QrFactor of(WithinTransform within, boolean last);
    }

    List<String> parameters() {
        return Concat.join(
                NamedColumn.names(regressors),
                effects == Effects.RANDOM ? List.of("sigma:error", "sigma:category") : List.of("sigma:error"));
    }

    /** Checks the full sample, and learns its scales. */
    Bases learn(WeightedSample<Panel> rows) {
        Factoring exact = (within, last) -> Columns.factor(rows.map((panel, weights) -> within.apply(panel)));
        if (effects == Effects.FIXED) {
            // So that a regressor that the periods alone absorb is blamed on them.
            new PanelGls(Effects.NONE, regressors, categories, periods).solve(rows, exact, true);
        }
        PanelFit solution = solve(rows, exact, true);
        return new Bases(
                new PreconditionedCholeskyQr(solution.pooled().qr()),
                new PreconditionedCholeskyQr(solution.regression().qr()));
    }

    /**
     * Fits a sample.
     *
     * @throws FitException when these rows cannot be fitted
     */
    PanelFit solve(WeightedSample<Panel> rows, Bases bases) {
        return solve(rows, (within, last) -> (last ? bases.last() : bases.pooled()).factor(rows, within::apply), false);
    }

    private PanelFit solve(WeightedSample<Panel> rows, Factoring factoring, boolean whole) {
        PanelSums totals = PanelSums.of(rows, categories, periods, effects != Effects.NONE);
        if (totals.observations() == 0) {
            throw new FitException("no row has any weight");
        }
        Multiplicities copies = Multiplicities.of(totals.byCategory(), totals.byPeriod());
        double contrasts = copies.contrasts(totals.observations());
        double degrees = contrasts - regressors.size() - (effects == Effects.FIXED ? freeEffects(totals, copies) : 0);
        if (!(degrees > 1e-6)) {
            throw new FitException("the rows are too few: no degrees of freedom are left for the error");
        }
        WithinTransform within =
                effects == Effects.FIXED ? WithinTransform.both(totals, copies, 0) : WithinTransform.periods(totals);
        QrFactor factor = factoring.of(within, effects != Effects.RANDOM);
        Collinearity.find(factor.withoutRounding(totals.lengths()), regressors)
                .filter(found -> whole)
                .ifPresent(found -> {
                    throw new FitException(describe(found));
                });
        double[] lengths = Arrays.copyOf(totals.lengths(), regressors.size());
        Aliasing aliasing = Aliasing.of(factor, lengths);
        degrees += aliasing.aliases().size();
        WithinRegression first = new WithinRegression(within, aliasing.factor());
        boolean exact = first.qr().withoutRounding(totals.lengths()).isDependent(regressors.size());
        if (effects != Effects.RANDOM) {
            double logLikelihood = exact ? Double.NaN : logLikelihood(first, totals, copies, contrasts);
            return new PanelFit(
                    first, first, copies, totals.observations(), degrees, logLikelihood, null, aliasing.unidentified());
        }
        VarianceComponents components = VarianceComponents.of(totals, copies, first.residual(), first.squares());
        if (exact || !(components.errorVariance() > 1e-12 * components.categoryVariance())) {
            throw new FitException("the estimate of the error's variance is not positive, so effects cannot be random");
        }
        WithinRegression last = first;
        if (components.categoryVariance() > 0) {
            WithinTransform partial =
                    WithinTransform.both(totals, copies, components.errorVariance() / components.categoryVariance());
            last = new WithinRegression(
                    partial, Aliasing.of(factoring.of(partial, true), lengths).factor());
        }
        return new PanelFit(
                last, first, copies, totals.observations(), degrees, Double.NaN, components, aliasing.unidentified());
    }

    /** The categories, less one for each connected part of the panel. */
    private double freeEffects(PanelSums totals, Multiplicities copies) {
        boolean[] anchors = totals.cells().anchors(categories, periods);
        return Matrices.sum(copies.categories())
                - (double) IntStream.range(0, periods)
                        .filter(t -> anchors[t] && copies.periods()[t] > 0)
                        .count();
    }

    /** Of the log ratios, whose covariance σ²(I + ee') has determinant n_t times a power of σ² in each period. */
    private static double logLikelihood(
            WithinRegression regression, PanelSums totals, Multiplicities copies, double contrasts) {
        double sum = contrasts * (Math.log(2 * Math.PI * regression.squares() / contrasts) + 1);
        for (int t = 0; t < totals.periods(); t++) {
            double count = copies.periods()[t];
            sum += count > 0 ? count * Math.log(totals.byPeriod().weights()[t] / count) : 0;
        }
        return -sum / 2;
    }

    private String describe(Collinearity found) {
        if (!found.others().isEmpty()) {
            return found.describe() + " within periods" + (effects == Effects.FIXED ? " and categories" : "");
        }
        return found.describe()
                + (effects == Effects.FIXED
                        ? " within categories, or moves alike in all, so fixed effects absorb it"
                        : " within periods, so it cancels from the shares");
    }
}
