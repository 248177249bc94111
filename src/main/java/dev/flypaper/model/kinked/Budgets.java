package dev.flypaper.model.kinked;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The budgets of a block of rows, as runs of segments numbered through the block. On a segment, other spending is
 * M − P·q, with M = income + γ·level and P = basePrice − γ·slope. Without grants γ counts as 1.
 */
final class Budgets implements Serializable {
    private final DemandForm form;
    private final boolean grants;
    private final int[] first;
    private final double[] incomes;
    private final double[] basePrices;
    private final double[] ends;
    private final double[] endOutcomes;
    private final double[] levels;
    private final double[] slopes;
    // The isoelastic form's logarithms at γ = 1, and otherwise empty.
    private final double[] logPrices;
    private final double[] logIncomes;

    Budgets(
            DemandForm form,
            boolean grants,
            int[] first,
            double[] incomes,
            double[] basePrices,
            double[] ends,
            double[] levels,
            double[] slopes) {
        this.form = form;
        this.grants = grants;
        this.first = first;
        this.incomes = incomes;
        this.basePrices = basePrices;
        this.ends = ends;
        this.endOutcomes = form.inLogs() ? Arrays.stream(ends).map(Math::log).toArray() : ends;
        this.levels = levels;
        this.slopes = slopes;
        logPrices = new double[form == DemandForm.ISOELASTIC ? ends.length : 0];
        logIncomes = new double[logPrices.length];
        for (int row = 0, segment = 0; segment < logPrices.length; segment++) {
            row += segment == first[row + 1] ? 1 : 0;
            logPrices[segment] = form.price(price(row, segment, 1));
            logIncomes[segment] = form.income(income(row, segment, 1));
        }
    }

    DemandForm form() {
        return form;
    }

    /** Whether γ makes any difference. */
    boolean hasGrant() {
        return grants && IntStream.range(0, levels.length).anyMatch(i -> levels[i] != 0 || slopes[i] != 0);
    }

    int rows() {
        return incomes.length;
    }

    int first(int row) {
        return first[row];
    }

    int last(int row) {
        return first[row + 1] - 1;
    }

    int kinks(int row) {
        return last(row) - first(row);
    }

    /** The quantity at the kink that ends a segment, or +∞. */
    double end(int segment) {
        return ends[segment];
    }

    /** The same on the scale of t. */
    double endOutcome(int segment) {
        return endOutcomes[segment];
    }

    double price(int row, int segment, double flypaper) {
        return basePrices[row] - (grants ? flypaper : 1) * slopes[segment];
    }

    double income(int row, int segment, double flypaper) {
        return incomes[row] + extraIncome(segment, flypaper);
    }

    /** M less the row's income. Differences between segments keep their digits in these terms. */
    double extraIncome(int segment, double flypaper) {
        return (grants ? flypaper : 1) * levels[segment];
    }

    /** What β multiplies. */
    double priceTerm(int row, int segment, double flypaper) {
        return flypaper == 1 && logPrices.length > 0 ? logPrices[segment] : form.price(price(row, segment, flypaper));
    }

    /** What δ multiplies. */
    double incomeTerm(int row, int segment, double flypaper) {
        return flypaper == 1 && logIncomes.length > 0
                ? logIncomes[segment]
                : form.income(income(row, segment, flypaper));
    }

    double priceByFlypaper(int segment) {
        return grants ? -slopes[segment] : 0;
    }

    double incomeByFlypaper(int segment) {
        return grants ? levels[segment] : 0;
    }

    /** The segment on which a quantity lies. A kink belongs to the segment that it ends. */
    int segmentAt(int row, double quantity) {
        int segment = first[row];
        while (quantity > ends[segment]) {
            segment++;
        }
        return segment;
    }

    double otherSpending(int row, double quantity, double flypaper) {
        int segment = segmentAt(row, quantity);
        return income(row, segment, flypaper) - price(row, segment, flypaper) * quantity;
    }

    /** Whether the price rises at every kink, at γ = 1. */
    boolean isConvex(int row) {
        for (int segment = first(row); segment < last(row); segment++) {
            if (slopes[segment + 1] > slopes[segment]) {
                return false;
            }
        }
        return true;
    }
}
