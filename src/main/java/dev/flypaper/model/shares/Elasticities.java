package dev.flypaper.model.shares;

import dev.flypaper.design.Columns;
import dev.flypaper.design.Design;
import dev.flypaper.design.DesignMatrix;
import dev.flypaper.design.GroupSums;
import dev.flypaper.design.RegressorDerivatives;
import dev.flypaper.design.SemiElasticity;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * The elasticities of the shares. They are taken at the full sample's means, which makes them linear in the slopes, and
 * lets a resample report them for a category that it lacks.
 *
 * @param gradients as [term][slope]; NaN where a regressor has no derivative
 */
record Elasticities(List<String> names, double[][] gradients) implements Serializable {

    static Elasticities atMeans(
            SharesModel model,
            PanelIndex labels,
            Design design,
            WeightedSample<ModelFrame> rows,
            RegressorDerivatives derivatives) {
        List<String> names = new ArrayList<>();
        List<double[]> gradients = new ArrayList<>();
        double[] shares = model.differentiated().isEmpty() ? new double[0] : meanShares(model, labels, rows);
        for (SemiElasticity change : SemiElasticity.atMeans(
                design, model.differentiated(), rows, model::categories, shares.length, derivatives)) {
            double[][] elasticities = of(change, shares, model.addsUp().contains(change.variable()));
            for (String kind : List.of("elasticity:", "points:")) {
                labels.categories().forEach(category -> names.add(kind + category + ":" + change.variable()));
            }
            Collections.addAll(gradients, elasticities);
            for (int i = 0; i < shares.length; i++) {
                gradients.add(Matrices.scaled(shares[i], elasticities[i]));
            }
        }
        return new Elasticities(names, gradients.toArray(double[][]::new));
    }

    /** x_i·(1 − s_i)·d_i, and where the others lose what i gains, also x_i·Σ_{j≠i} s_j·d_j·x_j / Σ_{j≠i} x_j. */
    private static double[][] of(SemiElasticity change, double[] shares, boolean addsUp) {
        double[] x = change.means();
        double[] all = Matrices.times(shares, change.gradients());
        double total = Matrices.sum(x);
        double[][] elasticities = new double[x.length][];
        for (int i = 0; i < x.length; i++) {
            elasticities[i] = Matrices.scaled(1 - shares[i], change.gradients()[i]);
            if (addsUp) {
                double scale = x[i] / (total - x[i]);
                Matrices.addTo(
                        elasticities[i],
                        Double.isFinite(scale) ? scale : Double.NaN,
                        Matrices.plus(all, -shares[i], change.gradients()[i]));
            }
        }
        return elasticities;
    }

    /** Each category's mean share of its period's total. */
    private static double[] meanShares(SharesModel model, PanelIndex labels, WeightedSample<ModelFrame> rows) {
        double[] totals = rows.sum(
                (frame, weights) -> GroupSums.totals(model.periods(frame), labels.periodCount(), model.amounts(frame)));
        return rows.reduce(
                        (frame, weights) -> {
                            int[] periods = model.periods(frame);
                            double[] shares = model.amounts(frame).clone();
                            Arrays.setAll(shares, i -> shares[i] / totals[periods[i]]);
                            Columns column = new DesignMatrix(shares.length, List.of()).with(shares);
                            return GroupSums.of(
                                    model.categories(frame), labels.categories().size(), column, weights.values());
                        },
                        GroupSums::merge)
                .means()[0];
    }
}
