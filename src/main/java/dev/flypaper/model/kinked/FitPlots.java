package dev.flypaper.model.kinked;

import dev.flypaper.model.Curve;
import dev.flypaper.model.Diagnostics;
import dev.flypaper.model.likelihood.MleContext;
import dev.flypaper.model.likelihood.PostEstimation;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The report's pictures of a fit: a typical budget, and the observed and fitted densities of q, and any shares at a corner. */
record FitPlots(KinkedSpec spec, ParameterIndex layout) implements PostEstimation<KinkedBlock> {
    private static final int FITTED_POINTS = 201;

    /** About this many rows stand for a large sample in the fitted density. */
    private static final int MOST_ROWS = 1000;

    /** The pictures leave out what lies further than this many standard deviations from the mean. */
    private static final double REACH = 4;

    /** A row's budget, and how far the row is from the sample's centre. */
    private record Typical(double distance, long rowNumber, List<Curve> curves) implements Serializable {
        Typical nearer(Typical other) {
            return distance < other.distance || (distance == other.distance && rowNumber < other.rowNumber)
                    ? this
                    : other;
        }
    }

    @Override
    public Diagnostics diagnostics(MleContext<KinkedBlock> mle) {
        return new Diagnostics(
                List.of(),
                List.of(),
                Map.of(),
                curves(mle.rows(), layout.read(mle.best().values())));
    }

    private List<Curve> curves(WeightedSample<KinkedBlock> rows, Preferences preferences) {
        Demand form = spec.form();
        double[] means = Elasticities.means(rows, preferences.flypaper());
        double weight = means[3];
        double[] extent = rows.reduce((block, weights) -> extent(block, weights.values(), means[0]), (a, b) ->
                new double[] {Math.min(a[0], b[0]), Math.max(a[1], b[1]), a[2] + b[2], a[3] + b[3], a[4] + b[4]});
        double deviation = Math.sqrt(extent[2] / weight);
        double low = Math.max(extent[0], means[0] - REACH * deviation);
        double high = Math.min(extent[1], means[0] + REACH * deviation);
        if (!(high - low > 1e-9 * Math.abs(high))) {
            // A lone value: show what the model expects around it.
            double reach = 3 * Math.hypot(preferences.taste(), preferences.noise());
            low = Math.max(
                    spec.budget().corner() ? 0 : Double.NEGATIVE_INFINITY,
                    form.quantity(form.outcome(means[0]) - reach));
            high = form.quantity(form.outcome(means[0]) + reach);
        }
        double end = high;
        long kinks = Math.round(extent[4] / weight);
        double start = low;
        int bins = (int) Math.max(8, Math.min(80, 3 * Math.cbrt(extent[3])));
        boolean corner = spec.budget().corner();
        List<Supplier<List<Curve>>> parts = List.of(
                () -> rows.reduce((block, weights) -> typical(block, means, kinks, end), Typical::nearer)
                        .curves(),
                () -> List.of(observed(rows, start, end, bins, weight)),
                // The density just above a corner is drawn, and not the corner's own probability.
                () -> List.of(fitted(
                        rows,
                        preferences,
                        corner ? Math.max(start, Double.MIN_NORMAL) : start,
                        end,
                        MOST_ROWS / extent[3])),
                () -> corner ? zeros(rows, preferences, weight) : List.of());
        return rows.blocks().concurrently(parts).stream().flatMap(List::stream).toList();
    }

    /** The observed and the fitted share of rows at 0. */
    private static List<Curve> zeros(WeightedSample<KinkedBlock> rows, Preferences preferences, double weight) {
        double[] sums = rows.sum((block, weights) -> {
            RowDensity density = new RowDensity(block.budgets(), preferences);
            double[] sum = new double[2];
            for (int row = 0; row < block.size(); row++) {
                sum[0] += block.isAtCorner(row) ? weights.values()[row] : 0;
                sum[1] += weights.values()[row]
                        * Math.exp(density.logDensity(row, preferences.index(block.design(), row), 0));
            }
            return sum;
        });
        return List.of(
                new Curve("observed_zeros", new double[1], new double[] {sums[0] / weight}),
                new Curve("fitted_zeros", new double[1], new double[] {sums[1] / weight}));
    }

    /** The least and greatest q, its sum of squares, the number of rows, and the weighted number of kinks. */
    private static double[] extent(KinkedBlock block, double[] weights, double mean) {
        double[] extent = {Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, 0, block.size(), 0};
        for (int row = 0; row < block.size(); row++) {
            double quantity = block.quantities()[row];
            extent[0] = Math.min(extent[0], quantity);
            extent[1] = Math.max(extent[1], quantity);
            extent[2] += weights[row] * (quantity - mean) * (quantity - mean);
            extent[4] += weights[row] * block.budgets().kinks(row);
        }
        return extent;
    }

    /** The row with the usual number of kinks whose price and income are nearest the means. It is drawn at γ = 1. */
    private static Typical typical(KinkedBlock block, double[] means, long kinks, double high) {
        Budgets budgets = block.budgets();
        int best = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int row = 0; row < block.size(); row++) {
            int segment = budgets.segmentAt(row, means[0]);
            double distance = 2.0 * (double) Math.abs(budgets.kinks(row) - kinks)
                    + relativeGap(budgets.price(row, segment, 1), means[1])
                    + relativeGap(budgets.income(row, segment, 1), means[2]);
            if (distance < least) {
                least = distance;
                best = row;
            }
        }
        int row = best;
        double[] points = DoubleStream.concat(
                        budgets.hasCorner() ? DoubleStream.of(0) : DoubleStream.empty(),
                        IntStream.range(budgets.first(row), budgets.last(row))
                                .mapToDouble(budgets::end)
                                .filter(quantity -> quantity < high))
                .toArray();
        double[] spending = Arrays.stream(points)
                .map(quantity -> budgets.otherSpending(row, quantity, 1))
                .toArray();
        return new Typical(
                least,
                block.rowNumbers()[row],
                List.of(line(budgets, row, high), new Curve("kinks", points, spending)));
    }

    /** A jump has a point on each of its sides. */
    private static Curve line(Budgets budgets, int row, double high) {
        DoubleStream.Builder x = DoubleStream.builder();
        DoubleStream.Builder y = DoubleStream.builder();
        x.add(0);
        y.add(budgets.otherSpending(row, 0, 1));
        double from = 0;
        for (int segment = budgets.first(row); segment <= budgets.last(row) && from < high; segment++) {
            double to = Math.min(high, budgets.end(segment));
            boolean jumps =
                    segment == budgets.first(row) ? budgets.entryCost(row) > 0 : budgets.paymentJump(segment - 1) != 0;
            for (double quantity : jumps ? new double[] {from, to} : new double[] {to}) {
                x.add(quantity);
                y.add(budgets.income(row, segment, 1) - budgets.price(row, segment, 1) * quantity);
            }
            from = to;
        }
        return new Curve("budget", x.build().toArray(), y.build().toArray());
    }

    private static double relativeGap(double a, double b) {
        return a == b ? 0 : Math.abs(a - b) / (Math.abs(a) + Math.abs(b));
    }

    private static Curve observed(WeightedSample<KinkedBlock> rows, double low, double high, int bins, double weight) {
        double width = (high - low) / bins;
        double[] masses = rows.sum((block, weights) -> {
            double[] sums = new double[bins];
            for (int row = 0; row < block.size(); row++) {
                double quantity = block.quantities()[row];
                if (quantity >= low && quantity <= high && !block.isAtCorner(row)) {
                    sums[Math.min(bins - 1, (int) ((quantity - low) / width))] += weights.values()[row];
                }
            }
            return sums;
        });
        double[] centres = new double[bins];
        Arrays.setAll(centres, bin -> low + (bin + 0.5) * width);
        return new Curve("observed", centres, Matrices.scaled(1 / (weight * width), masses));
    }

    /** @param share of the rows to use, picked by their numbers so that partitions make no difference */
    private static Curve fitted(
            WeightedSample<KinkedBlock> rows, Preferences preferences, double low, double high, double share) {
        double[] grid = IntStream.range(0, FITTED_POINTS)
                .mapToDouble(i -> low + (high - low) * i / (FITTED_POINTS - 1))
                .toArray();
        double[] sums = rows.sum((block, weights) -> {
            double[] sum = new double[grid.length + 1];
            RowDensity density = new RowDensity(block.budgets(), preferences);
            Demand form = block.budgets().form();
            for (int row = 0; row < block.size(); row++) {
                if (new RandomStream(block.rowNumbers()[row]).uniform() < share) {
                    double index = preferences.index(block.design(), row);
                    double weight = weights.values()[row];
                    for (int i = 0; i < grid.length; i++) {
                        sum[i] += weight * Math.exp(density.logDensity(row, index, form.outcome(grid[i])));
                    }
                    sum[grid.length] += weight;
                }
            }
            return sum;
        });
        return new Curve("fitted", grid, Matrices.scaled(1 / sums[grid.length], Arrays.copyOf(sums, grid.length)));
    }
}
