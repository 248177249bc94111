package dev.flypaper.model.kinked;

/** The taste at which one of a row's local maxima overtakes another that lies at a smaller quantity. */
final class SwitchPoint {
    private static final double TOLERANCE = 1e-9;
    private static final int MOST_STEPS = 200;

    /** In logs, a switch further than this from any edge is none. */
    private static final double FURTHEST = 500;

    private final LocalMaxima maxima;
    private final DemandForm form;
    private final Preferences preferences;
    private final BudgetLine leftSpare = new BudgetLine();
    private final BudgetLine rightSpare = new BudgetLine();

    /** After {@link #between}, it holds the derivatives of the switch. */
    final Indifference indifference;

    SwitchPoint(LocalMaxima maxima, DemandForm form, Preferences preferences) {
        this.maxima = maxima;
        this.form = form;
        this.preferences = preferences;
        indifference = new Indifference(form, preferences);
    }

    boolean prefersRight(int left, int right, double taste) {
        return compare(left, right, taste).prefersSecond(taste);
    }

    /**
     * Finds the switch, given that it lies between two tastes. Where one of those is infinite, so may the switch be.
     *
     * <p>Between segments it is in closed form. A point's supporting line depends on the taste, but utility is stationary in it, so
     * repeating the closed form converges quadratically. Bisection takes over when steps leave the bracket or fail to shrink.
     */
    double between(int left, int right, double from, double to) {
        if (!LocalMaxima.isPoint(left) && !LocalMaxima.isPoint(right)) {
            return compare(left, right, from).taste;
        }
        double low = from;
        double high = to;
        double guess = guess(left, right);
        double taste = Double.isFinite(guess)
                ? Math.max(low, Math.min(high, guess))
                : Double.isFinite(low) ? low : Math.min(high, 0);
        double lastChange = Double.POSITIVE_INFINITY;
        double reach = 0;
        for (int step = 0; step < MOST_STEPS; step++) {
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
            } else if (Double.isFinite(high - low)) {
                taste = 0.5 * (low + high);
            } else {
                reach = Math.max(4 * reach, Math.max(leap, 1e-3 * (1 + Math.abs(taste))));
                if (reach > (form.inLogs() ? FURTHEST : KinkedTile.BEYOND)) {
                    return Double.isFinite(low) ? high : low;
                }
                taste = Double.isFinite(low) ? low + reach : high - reach;
            }
            lastChange = change;
        }
        return taste;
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
            leftSpare.setToPivot(form, maxima.lineThrough(point), quantity, price);
            return 0.5 * (maxima.desired(left, 0) + maxima.desired(right, 0)) - leftSpare.demand(preferences);
        }
        // The rival's line passes below the point by the area of a triangle, whose base is the distance between the two
        // choices.
        double gap = rival.extraSpending(quantity) - spending;
        double effect = form.substitution(preferences, rival.price, rival.income, quantity);
        double distance = Math.sqrt(Math.max(0, 2 * effect * gap / (form.inLogs() ? quantity : 1)));
        return maxima.desired(point, 0)
                - rival.demand(preferences)
                + preferences.income() * form.incomeSlope(rival.income) * gap
                + (point == left ? distance : -distance);
    }

    private Indifference compare(int left, int right, double taste) {
        return indifference.compare(
                maxima.supportingLine(left, taste, leftSpare), maxima.supportingLine(right, taste, rightSpare));
    }
}
