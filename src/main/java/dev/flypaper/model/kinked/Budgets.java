package dev.flypaper.model.kinked;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The budgets of a block of rows, as runs of segments numbered through the block. On a segment the payment is
 * level + slope·q, and other spending is M − P·q, with M = income − entry cost + g·level and P = basePrice − g·slope.
 * For a grant g is γ, and for a bill or a tax it is −1.
 */
final class Budgets implements Serializable {
    private final Demand form;
    private final boolean grants;
    private final boolean corner;
    private final int[] first;
    private final double[] incomes;
    private final double[] entryCosts;
    private final double[] basePrices;
    private final double[] ends;
    private final double[] endOutcomes;
    private final double[] levels;
    private final double[] slopes;
    private final double[] jumps;

    /** The data's columns that demand uses, by row. */
    private final double[][] columns;

    /** What each θ multiplies at γ = 1, as [term][segment]. It is empty where those are just P and M. */
    private double[][] terms = new double[0][];

    /** Takes rows in order. */
    static final class Builder {
        private final int[] first;
        private final double[] incomes;
        private final double[] entryCosts;
        private final double[] basePrices;
        private final DoubleStream.Builder ends = DoubleStream.builder();
        private final DoubleStream.Builder levels = DoubleStream.builder();
        private final DoubleStream.Builder slopes = DoubleStream.builder();
        private final DoubleStream.Builder jumps = DoubleStream.builder();
        private int row;

        Builder(int rows) {
            first = new int[rows + 1];
            incomes = new double[rows];
            entryCosts = new double[rows];
            basePrices = new double[rows];
        }

        /** Kinks and jumps beyond the limit are left out. */
        void add(double income, double entryCost, double basePrice, Polyline payment, double limit) {
            incomes[row] = income - entryCost;
            entryCosts[row] = entryCost;
            basePrices[row] = basePrice;
            int count = 0;
            for (boolean last = false; !last; count++) {
                last = payment.start(count + 1) > limit;
                ends.add(last ? Double.POSITIVE_INFINITY : payment.start(count + 1));
                jumps.add(last ? 0 : payment.jump(count + 1));
                levels.add(payment.level(count));
                slopes.add(payment.slope(count));
            }
            first[row + 1] = first[row] + count;
            row++;
        }
    }

    Budgets(Demand form, double[][] columns, boolean grants, boolean corner, Builder rows) {
        this.columns = columns;
        this.form = form;
        this.grants = grants;
        this.corner = corner;
        first = rows.first;
        incomes = rows.incomes;
        entryCosts = rows.entryCosts;
        basePrices = rows.basePrices;
        ends = rows.ends.build().toArray();
        endOutcomes = form.inLogs() ? Arrays.stream(ends).map(Math::log).toArray() : ends;
        levels = rows.levels.build().toArray();
        slopes = rows.slopes.build().toArray();
        jumps = rows.jumps.build().toArray();
        Preferences neutral = Preferences.neutral(form.parameters().size(), 1);
        DemandFunction function = demand(neutral);
        if (!function.isLinear()) {
            double[][] found = new double[neutral.effects().length][ends.length];

            BudgetLine line = new BudgetLine(function, neutral);
            for (int row = 0; row < rows(); row++) {
                function.moveTo(row);
                for (int segment = first(row); segment <= last(row); segment++) {
                    line.setToSegment(this, row, segment);
                    for (int k = 0; k < found.length; k++) {
                        found[k][segment] = line.terms[k];
                    }
                }
            }
            terms = found;
        }
    }

    Demand form() {
        return form;
    }

    /** For one thread. */
    DemandFunction demand(Preferences preferences) {
        return form.at(preferences, columns);
    }

    double[][] columns() {
        return columns;
    }

    /** A row's values of the columns that demand uses. */
    double[] columns(int row) {
        return Arrays.stream(columns).mapToDouble(column -> column[row]).toArray();
    }

    /** Whether γ makes any difference. */
    boolean hasGrant() {
        return grants && IntStream.range(0, levels.length).anyMatch(i -> levels[i] != 0 || slopes[i] != 0);
    }

    boolean hasCorner() {
        return corner;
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

    /** How many thresholds the row has, jumps included. */
    int kinks(int row) {
        return last(row) - first(row);
    }

    double entryCost(int row) {
        return entryCosts[row];
    }

    /** The quantity at the kink that ends a segment, or +∞. */
    double end(int segment) {
        return ends[segment];
    }

    /** The same on the scale of t. */
    double endOutcome(int segment) {
        return endOutcomes[segment];
    }

    /** What other spending gains on passing the end of a segment. */
    double jump(int segment, double flypaper) {
        return worth(flypaper) * jumps[segment];
    }

    double price(int row, int segment, double flypaper) {
        return basePrices[row] - worth(flypaper) * slopes[segment];
    }

    double income(int row, int segment, double flypaper) {
        return incomes[row] + extraIncome(segment, flypaper);
    }

    /** What the payment adds to M. Differences between segments keep their digits in these terms. */
    double extraIncome(int segment, double flypaper) {
        return worth(flypaper) * levels[segment];
    }

    boolean hasTerms() {
        return terms.length > 0;
    }

    /** At γ = 1. */
    double term(int effect, int row, int segment) {
        return hasTerms() ? terms[effect][segment] : effect == 0 ? price(row, segment, 1) : income(row, segment, 1);
    }

    double priceByFlypaper(int segment) {
        return grants ? -slopes[segment] : 0;
    }

    double incomeByFlypaper(int segment) {
        return grants ? levels[segment] : 0;
    }

    /** The grant, bill or tax on a segment's line. */
    double payment(int segment, double quantity) {
        return levels[segment] + slopes[segment] * quantity;
    }

    double paymentSlope(int segment) {
        return slopes[segment];
    }

    /** What the payment gains on passing the end of a segment. */
    double paymentJump(int segment) {
        return jumps[segment];
    }

    /** The segment on which a quantity lies. A kink belongs to the segment that it ends, and a jump to its better side at γ = 1. */
    int segmentAt(int row, double quantity) {
        int segment = first[row];
        while (quantity > ends[segment] || (quantity == ends[segment] && jump(segment, 1) > 0)) {
            segment++;
        }
        return segment;
    }

    double otherSpending(int row, double quantity, double flypaper) {
        int segment = segmentAt(row, quantity);
        return income(row, segment, flypaper)
                - price(row, segment, flypaper) * quantity
                + (quantity == 0 ? entryCosts[row] : 0);
    }

    /** Whether the price falls at the end of a segment. */
    boolean priceFalls(int segment, double flypaper) {
        return worth(flypaper) * (slopes[segment + 1] - slopes[segment]) > 0;
    }

    /** Whether the price rises at every kink and nothing jumps, so that there is one local maximum. */
    boolean isConvex(int row, double flypaper) {
        for (int segment = first(row); segment < last(row); segment++) {
            if (jumps[segment] != 0 || priceFalls(segment, flypaper)) {
                return false;
            }
        }
        return entryCosts[row] == 0;
    }

    /** Whether a row's budget is the same as one of other budgets. */
    boolean isSame(int row, Budgets other, int otherRow) {
        Predicate<Function<Budgets, double[]>> agree = field -> Arrays.equals(
                field.apply(this),
                first[row],
                first[row + 1],
                field.apply(other),
                other.first[otherRow],
                other.first[otherRow + 1]);
        return grants == other.grants
                && corner == other.corner
                && incomes[row] == other.incomes[otherRow]
                && entryCosts[row] == other.entryCosts[otherRow]
                && basePrices[row] == other.basePrices[otherRow]
                && agree.test(each -> each.ends)
                && agree.test(each -> each.levels)
                && agree.test(each -> each.slopes);
    }

    /** What a unit of the payment adds to other spending. */
    private double worth(double flypaper) {
        return grants ? flypaper : -1;
    }
}
