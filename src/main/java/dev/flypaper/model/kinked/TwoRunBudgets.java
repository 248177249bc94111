package dev.flypaper.model.kinked;

import dev.flypaper.numeric.Matrices;

/**
 * The rows of a tile whose budgets are two convex runs that meet at one non-convex kink, laid out for {@link VectorSwitches}.
 * Arrays by kink are at kink·width + lane. The other lanes hold NaN, so their switch is never accepted.
 */
final class TwoRunBudgets {
    // By lane: the piece that is the non-convex kink, or NaN, and its quantity.
    final double[] piece;
    final double[] quantity;

    // By lane: P and M midway between the lines on the two sides of that kink, and half the fall in P.
    final double[] middlePrice;
    final double[] middleIncome;
    final double[] halfFall;

    // By lane: P and M on the first line of the right run, less those on the first line of the left run.
    final double[] priceGap;
    final double[] incomeGap;

    // By kink, if it is convex: its quantity, the rise in P, and 1 if it lies in the left run.
    final double[] kinkQuantity;
    final double[] rise;
    final double[] onTheLeft;

    // The range of the convex kinks' quantities, and the most that two prices of a row differ.
    private double leastQuantity = Double.POSITIVE_INFINITY;
    private double greatestQuantity = Double.NEGATIVE_INFINITY;
    private double priceRange;

    TwoRunBudgets(Budgets budgets, int[] rows, int width, int kinks) {
        piece = Matrices.filled(width, Double.NaN);
        quantity = new double[width];
        middlePrice = new double[width];
        middleIncome = new double[width];
        halfFall = new double[width];
        priceGap = Matrices.filled(width, Double.NaN);
        incomeGap = new double[width];
        kinkQuantity = new double[kinks * width];
        rise = new double[kinks * width];
        onTheLeft = new double[kinks * width];
        for (int lane = 0; lane < rows.length; lane++) {
            int fall = onlyFall(budgets, rows[lane]);
            if (fall >= 0) {
                place(budgets, rows[lane], fall, lane);
            }
        }
    }

    /** The segment at whose end the price falls, or −1 unless that is all that keeps the row's budget from being convex. */
    static int onlyFall(Budgets budgets, int row) {
        int fall = -1;
        for (int segment = budgets.first(row); segment < budgets.last(row); segment++) {
            if (budgets.paymentJump(segment) != 0 || (fall >= 0 && budgets.priceFalls(segment, 1))) {
                return -1;
            }
            fall = budgets.priceFalls(segment, 1) ? segment : fall;
        }
        return budgets.entryCost(row) == 0 ? fall : -1;
    }

    double priceRange() {
        return priceRange;
    }

    /** Whether β + δ·q is negative at every convex kink. */
    boolean obeySlutsky(Preferences preferences) {
        return leastQuantity > greatestQuantity
                || (preferences.price() + preferences.income() * leastQuantity < 0
                        && preferences.price() + preferences.income() * greatestQuantity < 0);
    }

    private void place(Budgets budgets, int row, int fall, int lane) {
        int first = budgets.first(row);
        double before = budgets.price(row, fall, 1);
        double after = budgets.price(row, fall + 1, 1);
        piece[lane] = 2 * (fall - first) + 1;
        quantity[lane] = budgets.end(fall);
        middlePrice[lane] = 0.5 * (before + after);
        middleIncome[lane] = 0.5 * (budgets.income(row, fall, 1) + budgets.income(row, fall + 1, 1));
        halfFall[lane] = 0.5 * (before - after);
        priceGap[lane] = after - budgets.price(row, first, 1);
        incomeGap[lane] = budgets.extraIncome(fall + 1, 1) - budgets.extraIncome(first, 1);
        double highest = Math.max(before, budgets.price(row, budgets.last(row), 1));
        priceRange = Math.max(priceRange, highest - Math.min(after, budgets.price(row, first, 1)));
        for (int segment = first, at = lane; segment < budgets.last(row); segment++, at += piece.length) {
            if (segment != fall) {
                kinkQuantity[at] = budgets.end(segment);
                rise[at] = budgets.price(row, segment + 1, 1) - budgets.price(row, segment, 1);
                onTheLeft[at] = segment < fall ? 1 : 0;
                leastQuantity = Math.min(leastQuantity, kinkQuantity[at]);
                greatestQuantity = Math.max(greatestQuantity, kinkQuantity[at]);
            }
        }
    }
}
