package dev.flypaper.model.kinked;

import dev.flypaper.model.likelihood.PostEstimation;
import dev.flypaper.numeric.ArrayMath;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.WeightedSample;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/** The elasticities along a segment, at the means. */
record Elasticities(Demand form, ParameterIndex layout) implements PostEstimation<KinkedBlock> {
    @Override
    public List<String> terms() {
        return List.of("elasticity:price", "elasticity:income", "elasticity:compensated");
    }

    /** Slutsky's equation gives the compensated one: it is the price elasticity plus P·q/M times the income elasticity. */
    @Override
    public double[] values(WeightedSample<KinkedBlock> rows, double[] parameters) {
        Preferences preferences = layout.read(parameters);
        double[] means = means(rows, preferences.flypaper());
        DemandFunction function = form.at(
                preferences,
                Arrays.stream(means)
                        .skip(4)
                        .mapToObj(mean -> new double[] {mean})
                        .toArray(double[][]::new));
        function.moveTo(0);
        BudgetLine line = new BudgetLine(function, preferences);
        line.setTo(means[1], means[2]);
        double quantity = form.inLogs() ? 1 : means[0];
        return DoubleStream.of(
                        function.byPrice(line) * line.price,
                        function.byIncome(line) * line.income,
                        function.substitution(line, means[0]) * line.price)
                .map(effect -> effect / quantity)
                .map(value -> Double.isFinite(value) ? value + 0.0 : Double.NaN)
                .toArray();
    }

    /** The means of q and of the observed segment's P and M, the total weight, and then the means of the columns that demand uses. */
    static double[] means(WeightedSample<KinkedBlock> rows, double flypaper) {
        double[] sums = rows.sum((block, weights) -> {
            Budgets budgets = block.budgets();

            double[] weight = weights.values();
            double prices = 0;
            double incomes = 0;
            double total = 0;
            for (int row = 0; row < weight.length; row++) {
                prices += weight[row] * budgets.price(row, block.segments()[row], flypaper);
                incomes += weight[row] * budgets.income(row, block.segments()[row], flypaper);
                total += weight[row];
            }
            DoubleStream columns = Arrays.stream(budgets.columns()).mapToDouble(column -> Matrices.dot(weight, column));
            return Concat.join(
                    new double[] {
                        ArrayMath.best().dot(weight, block.quantities(), weight.length), prices, incomes, total
                    },
                    columns.toArray());
        });
        double[] means = Matrices.scaled(1 / sums[3], sums);
        means[3] = sums[3];
        return means;
    }
}
