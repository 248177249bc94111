package dev.flypaper.model.shares;

import dev.flypaper.design.RegressorDerivatives;
import dev.flypaper.model.leastsquares.Slopes;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Schema;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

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
            Schema schema,
            WeightedSample<ModelFrame> rows,
            RegressorDerivatives formulas) {
        if (model.elasticities().isEmpty()) {
            return new Elasticities(List.of(), new double[0][]);
        }
        List<String> columns = model.regressors().stream()
                .flatMap(regressor -> schema.columnsOf(regressor).stream())
                .distinct()
                .toList();
        double[][] means = means(model, labels, columns, rows);
        double[] shares = means[columns.size()];
        List<Map<String, Double>> points = IntStream.range(0, shares.length)
                .mapToObj(i -> columns.stream()
                        .collect(Collectors.toMap(column -> column, column -> means[columns.indexOf(column)][i])))
                .toList();
        List<String> names = new ArrayList<>();
        List<double[]> gradients = new ArrayList<>();
        for (String column : model.elasticities()) {
            double[][] slopes = Slopes.at(schema, formulas, model.regressors(), column, points);
            double[][] elasticities = of(means[columns.indexOf(column)], shares, slopes, model.addsUp(column));
            for (String kind : List.of("elasticity:", "points:")) {
                labels.categories().forEach(category -> names.add(kind + category + ":" + column));
            }
            Collections.addAll(gradients, elasticities);
            for (int i = 0; i < shares.length; i++) {
                gradients.add(Matrices.scaled(shares[i], elasticities[i]));
            }
        }
        return new Elasticities(names, gradients.toArray(double[][]::new));
    }

    /** x_i·(1 − s_i)·d_i, and where the others lose what i gains, also x_i·Σ_{j≠i} s_j·d_j·x_j / Σ_{j≠i} x_j. */
    private static double[][] of(double[] x, double[] shares, double[][] slopes, boolean addsUp) {
        double[] products = new double[x.length];
        Arrays.setAll(products, j -> shares[j] * x[j]);
        double[] all = Matrices.times(products, slopes);
        double total = Matrices.sum(x);
        double[][] elasticities = new double[x.length][];
        for (int i = 0; i < x.length; i++) {
            elasticities[i] = Matrices.scaled(x[i] * (1 - shares[i]), slopes[i]);
            if (addsUp) {
                double scale = x[i] / (total - x[i]);
                Matrices.addTo(
                        elasticities[i],
                        Double.isFinite(scale) ? scale : Double.NaN,
                        Matrices.plus(all, -products[i], slopes[i]));
            }
        }
        return elasticities;
    }

    /** Each category's mean of these columns, and then of its share of the period's total. */
    private static double[][] means(
            SharesModel model, PanelIndex labels, List<String> columns, WeightedSample<ModelFrame> rows) {
        double[] totals = rows.sum((frame, weights) -> {
            double[] sums = new double[labels.periodCount()];
            int[] periods = model.periods(frame);
            double[] amounts = model.amounts(frame);
            for (int i = 0; i < periods.length; i++) {
                sums[periods[i]] += amounts[i];
            }
            return sums;
        });
        GroupSums margin = rows.reduce(
                (frame, weights) -> {
                    int[] periods = model.periods(frame);
                    double[] shares = model.amounts(frame).clone();
                    Arrays.setAll(shares, i -> shares[i] / totals[periods[i]]);
                    double[][] values = Concat.join(
                            columns.stream().map(frame::numbers).toArray(double[][]::new), new double[][] {shares});
                    return GroupSums.of(
                            model.categories(frame), labels.categories().size(), values, weights);
                },
                GroupSums::merge);
        return IntStream.rangeClosed(0, columns.size()).mapToObj(margin::means).toArray(double[][]::new);
    }
}
