package dev.flypaper.model.kinked;

import dev.flypaper.model.likelihood.PostEstimation;
import dev.flypaper.sample.WeightedSample;
import java.util.List;
import java.util.stream.DoubleStream;

/** The elasticities along a segment, at the means. */
record Elasticities(DemandForm form, ParameterIndex layout) implements PostEstimation<KinkedBlock> {
    @Override
    public List<String> terms() {
        return List.of("elasticity:price", "elasticity:income", "elasticity:compensated");
    }

    /** Slutsky's equation gives the compensated one: it is the price elasticity plus P·q/M times the income elasticity. */
    @Override
    public double[] values(WeightedSample<KinkedBlock> rows, double[] parameters) {
        Preferences preferences = layout.read(parameters);
        double[] means = means(rows, preferences.flypaper());
        double quantity = form.inLogs() ? 1 : means[0];
        double price = preferences.price() * (form.logsPrice() ? 1 : means[1]) / quantity;
        double income = preferences.income() * (form.logsIncome() ? 1 : means[2]) / quantity;
        double compensated = price + means[1] * means[0] * preferences.income() * form.incomeSlope(means[2]) / quantity;
        return DoubleStream.of(price, income, compensated)
                .map(value -> Double.isFinite(value) ? value + 0.0 : Double.NaN)
                .toArray();
    }

    /** The means of q and of the observed segment's P and M, and then the total weight. */
    static double[] means(WeightedSample<KinkedBlock> rows, double flypaper) {
        double[] sums = rows.sum((block, weights) -> {
            double[] sum = new double[4];
            Budgets budgets = block.budgets();
            for (int row = 0; row < block.size(); row++) {
                double weight = weights.values()[row];
                int segment = budgets.segmentAt(row, block.quantities()[row]);
                sum[0] += weight * block.quantities()[row];
                sum[1] += weight * budgets.price(row, segment, flypaper);
                sum[2] += weight * budgets.income(row, segment, flypaper);
                sum[3] += weight;
            }
            return sum;
        });
        return new double[] {sums[0] / sums[3], sums[1] / sums[3], sums[2] / sums[3], sums[3]};
    }
}
