package dev.flypaper.model.shares;

import dev.flypaper.design.GroupSums;
import dev.flypaper.model.Predictor;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.WeightedSample;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Each row's fitted share of its period's total, and its category's effect μ, centred on 0. A fixed effect is the category's mean
 * residual, and a random one is that shrunk to its best linear unbiased prediction.
 *
 * @param scales for each period, the logarithm of the sum of exp(x'b + μ) over its rows
 * @param totals for each period, the sum of the amounts
 */
record SharePredictions(SharesModel model, double[] slopes, double[] effects, double[] scales, double[] totals)
        implements Predictor {
    static SharePredictions of(SharesModel model, PanelGls solver, PanelFit fit, WeightedSample<Panel> rows) {
        double[] slopes = Concat.join(fit.regression().slopes(), new double[] {0});
        double[] effects = effects(solver, fit, rows);
        int periods = solver.periods();
        // Each period's own level is added, so that no exponential overflows.
        double[] levels = Matrices.times(
                fit.regression().residual(), fit.regression().within().byPeriod());
        double[][] sums = rows.reduce(
                (panel, weights) -> {
                    double[] fitted = panel.columns().times(slopes, 0);
                    Arrays.setAll(
                            fitted,
                            i -> Math.exp(fitted[i] + effects[panel.categories()[i]] + levels[panel.periods()[i]]));
                    double[] logarithms =
                            panel.columns().times(Concat.join(new double[slopes.length - 1], new double[] {1}), 0);
                    return new double[][] {
                        GroupSums.totals(panel.periods(), periods, fitted),
                        GroupSums.totals(
                                panel.periods(),
                                periods,
                                Arrays.stream(logarithms).map(Math::exp).toArray())
                    };
                },
                Matrices::plus);
        return new SharePredictions(
                model,
                slopes,
                effects,
                IntStream.range(0, periods)
                        .mapToDouble(t -> Math.log(sums[0][t]) - levels[t])
                        .toArray(),
                sums[1]);
    }

    /** The transformation takes the share θ of a category's mean residual, and the prediction is the share 1 − (1 − θ)² of it. */
    private static double[] effects(PanelGls solver, PanelFit fit, WeightedSample<Panel> rows) {
        double[] effects = Matrices.times(
                fit.regression().residual(), fit.regression().within().byCategory());
        VarianceComponents components = fit.components();
        if (components != null && components.categoryVariance() > 0) {
            int categories = solver.categories();
            double[] weights = rows.sum((panel, own) -> GroupSums.totals(panel.categories(), categories, own.values()));
            for (int i = 0; i < categories; i++) {
                double penalty =
                        fit.copies().categories()[i] * components.errorVariance() / components.categoryVariance();
                effects[i] *= 1 + Math.sqrt(penalty / (weights[i] + penalty));
            }
        }
        return Matrices.plus(effects, -Matrices.sum(effects) / effects.length, Matrices.filled(effects.length, 1));
    }

    @Override
    public Map<String, double[]> predict(ModelFrame frame) {
        Panel panel = model.panel(frame);
        double[] own = Arrays.stream(panel.categories())
                .mapToDouble(category -> effects[category])
                .toArray();
        double[] fitted = panel.columns().times(slopes, 0);
        Arrays.setAll(fitted, i -> Math.exp(fitted[i] + own[i] - scales[panel.periods()[i]]));
        double[] amounts = model.amounts(frame);
        Map<String, double[]> terms = new LinkedHashMap<>();
        terms.put("fitted", fitted);
        terms.put(
                "residual",
                IntStream.range(0, fitted.length)
                        .mapToDouble(i -> amounts[i] / totals[panel.periods()[i]] - fitted[i])
                        .toArray());
        terms.put("effect", own);
        return terms;
    }
}
