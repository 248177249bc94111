package dev.flypaper.model.kinked;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Utility from the textbook formulas, and choices by searching over q. Nothing here uses the code under test. */
final class DirectUtility {
    private DirectUtility() {}

    /** The greatest utility on a row's budget with a sum added, over a grid of q that is refined around every local maximum, and both sides of every threshold. */
    static double best(RandomBudgets sample, int row, double taste, double sum) {
        DoubleUnaryOperator along = q -> of(sample, taste, q, sample.spending(row, q) + sum);
        double start = sample.hasCorner() ? 0 : sample.form().inLogs() ? 1e-9 : -60;
        double step = 0.1;
        double[] values = IntStream.range(0, sample.form().inLogs() ? 2000 : 1700)
                .mapToDouble(i -> along.applyAsDouble(start + i * step))
                .toArray();
        double best = sample.thresholds(row)
                .flatMap(q -> DoubleStream.of(q - 1e-11, q + 1e-11))
                .filter(q -> q > start)
                .map(along)
                .max()
                .orElse(Double.NEGATIVE_INFINITY);
        for (int i = 0; i < values.length; i++) {
            if ((i == 0 || !(values[i] < values[i - 1])) && (i == values.length - 1 || !(values[i] < values[i + 1]))) {
                best = Math.max(best, refined(along, start + i * step, step, start));
            }
        }
        return best;
    }

    private static double refined(DoubleUnaryOperator along, double from, double width, double least) {
        double centre = from;
        for (double step = width / 4; step > 1e-11; step /= 4) {
            double around = centre;
            for (int k = -4; k <= 4; k++) {
                double q = Math.max(least, around + k * step);
                centre = along.applyAsDouble(q) > along.applyAsDouble(centre) ? q : centre;
            }
        }
        return along.applyAsDouble(centre);
    }

    /** V(P*, y + P*·q), where P* is the price at which q is demanded. */
    static double of(RandomBudgets sample, double a, double q, double y) {
        double beta = sample.parameters()[2];
        double delta = sample.parameters()[3];
        if (sample.form() != DemandForm.ISOELASTIC) {
            double price = (sample.form().outcome(q) - a - delta * y) / (beta + delta * q);
            double income = y + price * q;
            return sample.form() == DemandForm.LINEAR
                    ? Math.exp(-delta * price) * (income + (a + beta * price + beta / delta) / delta)
                    : -Math.exp(-delta * income) / delta - Math.exp(a + beta * price) / beta;
        }
        double sign = sample.kind() == RandomBudgets.Kind.TAX ? -1 : 1;
        double low = -30;
        double high = Math.log((sign > 0 ? 1000 : 0.999999) * y / q);
        for (int step = 0; step < 36; step++) {
            double middle = 0.5 * (low + high);
            double demand = a + beta * middle + delta * Math.log(y + sign * Math.exp(middle) * q);
            if (sign * (demand - Math.log(q)) > 0) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return Math.pow(y + sign * Math.exp(low) * q, 1 - delta) / (1 - delta)
                - sign * Math.exp(a + (1 + beta) * low) / (1 + beta);
    }
}
