package dev.flypaper.model.kinked;

/** The taste at which one of a row's local maxima overtakes another that lies at a smaller quantity. */
final class SwitchPoint {
    /** A share of the leap in the desired quantity. */
    static final double TOLERANCE = 1e-9;

    private static final int MOST_STEPS = 200;

    /** In logs, a switch further than this from any edge is none. */
    private static final double FURTHEST = 500;

    private final LocalMaxima maxima;
    private final boolean inLogs;
    private final BudgetLine leftSpare;
    private final BudgetLine rightSpare;

    /** After {@link #between}, it holds the derivatives of the switch. */
    final Indifference indifference;

    /** Whether some comparison failed, since this was last cleared. */
    boolean failed;

    SwitchPoint(LocalMaxima maxima, boolean inLogs) {
        this.maxima = maxima;
        this.inLogs = inLogs;
        leftSpare = maxima.newLine();
        rightSpare = maxima.newLine();
        indifference = maxima.function().indifference();
    }

    boolean prefersRight(int left, int right, double taste) {
        return compare(left, right, taste).prefersSecond(taste);
    }

    /**
     * Finds the switch, given that it lies between two tastes. Where one of those is infinite, so may the switch be.
     *
     * <p>Between segments a named form has it in closed form. A point's supporting line depends on the taste, but utility is stationary in it, so
     * repeating the closed form converges quadratically. Bisection takes over when steps leave the bracket or fail to shrink. Where written demand breaks
     * the Slutsky condition between two prices, the switch may lie at an end of the bracket.
     */
    double between(int left, int right, double from, double to) {
        boolean segments = !LocalMaxima.isPoint(left) && !LocalMaxima.isPoint(right);
        if (segments && indifference.isExact()) {
            return compare(left, right, from).taste;
        }
        double low = from;
        double high = to;
        double guess = segments ? guessBetweenSegments(left, right) : guess(left, right);
        double taste = Double.isFinite(guess)
                ? Math.max(low, Math.min(high, guess))
                : Double.isFinite(low) ? low : Math.min(high, 0);
        double lastChange = Double.POSITIVE_INFINITY;
        double reach = 0;
        boolean triedFrom = false;
        boolean triedTo = false;
        for (int step = 0; step < MOST_STEPS && !failed; step++) {
            double next = compare(left, right, taste).taste;
            double leap = Math.abs(maxima.desired(right, taste) - maxima.desired(left, taste));
            double change = Math.abs(next - taste);
            if (change <= TOLERANCE * leap + 4 * Math.ulp(taste)) {
                return next;
            }
            if (indifference.prefersSecond(taste)) {
                high = taste;
            } else {
                low = taste;
            }
            if (high - low <= 4 * Math.ulp(taste)) {
                break;
            }
            if (next > low && next < high && change < 0.75 * lastChange) {
                taste = next;
            } else if (!indifference.isExact()
                    && Double.isFinite(from)
                    && next <= from
                    && low == from
                    && taste != from
                    && !triedFrom) {
                taste = from;
                triedFrom = true;
            } else if (!indifference.isExact()
                    && Double.isFinite(to)
                    && next >= to
                    && high == to
                    && taste != to
                    && !triedTo) {
                taste = to;
                triedTo = true;
            } else if (Double.isFinite(high - low)) {
                taste = 0.5 * (low + high);
            } else {
                reach = Math.max(4 * reach, Math.max(leap, 1e-3 * (1 + Math.abs(taste))));
                if (reach > (inLogs ? FURTHEST : KinkedTile.BEYOND)) {
                    return Double.isFinite(low) ? high : low;
                }
                taste = Double.isFinite(low) ? low + reach : high - reach;
            }
            lastChange = change;
        }
        return taste;
    }

    /** Two lines are about equally good when their demands lie equally far on either side of where they cross. */
    private double guessBetweenSegments(int left, int right) {
        BudgetLine first = maxima.lineThrough(left);
        BudgetLine second = maxima.lineThrough(right);
        double crossing = (second.extraIncome - first.extraIncome) / (second.price - first.price);
        return (inLogs ? Math.log(crossing) : crossing) - 0.5 * (first.demand + second.demand);
    }

    /** The switch if indifference curves were parabolas. Two points are then equally good when demand on their chord lies midway. */
    private double guess(int left, int right) {
        int point = LocalMaxima.isPoint(left) ? left : right;
        int other = point == left ? right : left;
        double quantity = maxima.quantity(point);
        double spending = maxima.lineThrough(point).extraSpending(quantity);
        BudgetLine rival = maxima.lineThrough(other);
        if (LocalMaxima.isPoint(other)) {
            double price =
                    (spending - rival.extraSpending(maxima.quantity(other))) / (maxima.quantity(other) - quantity);
            leftSpare.setToPivot(maxima.lineThrough(point), quantity, price);
            return 0.5 * (maxima.desired(left, 0) + maxima.desired(right, 0)) - leftSpare.demand;
        }
        // The rival's line passes below the point by the area of a triangle, whose base is the distance between the two
        // choices.
        double gap = rival.extraSpending(quantity) - spending;
        double effect = maxima.function().substitution(rival, quantity);
        double distance = Math.sqrt(Math.max(0, 2 * effect * gap / (inLogs ? quantity : 1)));
        return maxima.desired(point, 0)
                - rival.demand
                + maxima.function().byIncome(rival) * gap
                + (point == left ? distance : -distance);
    }

    private Indifference compare(int left, int right, double taste) {
        indifference.compare(
                maxima.supportingLine(left, taste, leftSpare), maxima.supportingLine(right, taste, rightSpare), taste);
        failed |= indifference.failed();
        return indifference;
    }
}
