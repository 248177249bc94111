package dev.flypaper.model.kinked;

import java.util.stream.Stream;

/**
 * What one row chooses at every taste a: the upper envelope of utility over its budget. One instance is reused from row
 * to row, by one thread.
 *
 * <p>Piece 2j is segment j, and piece 2j + 1 is the kink that ends it. A piece is a local optimum between two
 * <em>edges</em>, the tastes that put demand at its ends. Within a convex run the pieces follow one another edge to
 * edge. After a non-convex kink the new run overlaps the choices so far, and takes over at one <em>switch</em>, if at
 * all, since the chosen quantity rises with taste.
 */
final class UtilityEnvelope {
    /** Prices that fall by less than this share, as when γ is near 0, are level: the switch is then the edge. */
    private static final double LEVEL = 1e-10;

    private static final double ROOT_TOLERANCE = 1e-9;
    private static final int MOST_STEPS = 60;

    private final Budgets budgets;
    private final DemandForm form;
    private final Preferences preferences;
    private final Indifference indifference = new Indifference();
    private final BudgetLine leftSupport = new BudgetLine();
    private final BudgetLine rightSupport = new BudgetLine();

    private BudgetLine[] lines = new BudgetLine[0];
    private double[] edges = new double[0];
    private int[] pieces = new int[0];
    private double[] bounds = new double[0];
    private boolean[] switches = new boolean[0];
    private double[] slopes = new double[0];
    private int first;
    private int kinks;
    private int size;

    UtilityEnvelope(Budgets budgets, Preferences preferences) {
        this.budgets = budgets;
        this.form = budgets.form();
        this.preferences = preferences;
    }

    /** Turns to a row. False if the form has no utility there, as with a negative income in logs. */
    boolean solve(int row) {
        if (!layOut(row)) {
            return false;
        }
        size = 0;
        add(0, Double.NEGATIVE_INFINITY);
        for (int piece = 1; piece <= 2 * kinks; piece++) {
            if (isNonConvexKink(piece)) {
                piece = contest(piece + 1);
            } else {
                add(piece, edges[piece]);
            }
        }
        bounds[size] = Double.POSITIVE_INFINITY;
        switches[size] = false;
        return true;
    }

    /** How many pieces are chosen at some taste. The methods below take a rank among those. */
    int size() {
        return size;
    }

    int piece(int rank) {
        return pieces[rank];
    }

    boolean isKink(int rank) {
        return pieces[rank] % 2 == 1;
    }

    /** The piece is chosen at tastes above this, up to and including the next rank's bound. */
    double bound(int rank) {
        return bounds[rank];
    }

    /** Whether the quantity jumps at the bound. */
    boolean isSwitch(int rank) {
        return switches[rank];
    }

    double boundByPrice(int rank) {
        return switches[rank] ? slopes[3 * rank] : -lineAtEdge(rank).priceTerm;
    }

    double boundByIncome(int rank) {
        return switches[rank] ? slopes[3 * rank + 1] : -lineAtEdge(rank).incomeTerm;
    }

    double boundByFlypaper(int rank) {
        return switches[rank] ? slopes[3 * rank + 2] : -lineAtEdge(rank).demandByFlypaper(form, preferences);
    }

    /** The line of a row's segment, counted from 0 whether chosen or not. */
    BudgetLine segment(int number) {
        return lines[number];
    }

    /** The desired t on the piece, at a taste. */
    double desired(int rank, double taste) {
        int number = pieces[rank] / 2;
        return isKink(rank) ? budgets.endOutcome(first + number) : taste + lines[number].demand(preferences);
    }

    int rankAt(double taste) {
        int rank = 0;
        while (taste > bounds[rank + 1]) {
            rank++;
        }
        return rank;
    }

    private BudgetLine lineAtEdge(int rank) {
        return lines[pieces[rank] / 2];
    }

    private boolean layOut(int row) {
        first = budgets.first(row);
        kinks = budgets.kinks(row);
        if (lines.length <= kinks) {
            lines = Stream.generate(BudgetLine::new).limit(kinks + 1L).toArray(BudgetLine[]::new);
            int most = 2 * kinks + 2;
            edges = new double[most];
            pieces = new int[most];
            bounds = new double[most];
            switches = new boolean[most];
            slopes = new double[3 * most];
        }
        for (int j = 0; j <= kinks; j++) {
            lines[j].setToSegment(budgets, row, first + j, preferences.flypaper());
            double demand = lines[j].demand(preferences);
            if (!Double.isFinite(demand) || (form == DemandForm.ISOELASTIC && lines[j].price * lines[0].price < 0)) {
                return false;
            }
            edges[2 * j] = j == 0 ? Double.NEGATIVE_INFINITY : budgets.endOutcome(first + j - 1) - demand;
            edges[2 * j + 1] = budgets.endOutcome(first + j) - demand;
        }
        return true;
    }

    private boolean isNonConvexKink(int piece) {
        double before = lines[piece / 2].price;
        return piece % 2 == 1 && lines[piece / 2 + 1].price < before - LEVEL * Math.abs(before);
    }

    private void add(int piece, double bound) {
        pieces[size] = piece;
        bounds[size] = bound;
        switches[size] = false;
        size++;
    }

    /**
     * Walks up the tastes at which a new run overlaps the choices so far, until the run wins or ends.
     *
     * @return the last piece dealt with
     */
    private int contest(int opening) {
        int piece = opening;
        int rank = size - 1;
        while (bounds[rank] > edges[piece]) {
            rank--;
        }
        while (true) {
            boolean top = rank == size - 1;
            double holderEnd = top ? edges[pieces[rank] + 1] : bounds[rank + 1];
            double end = edges[piece + 1];
            double high = Math.min(holderEnd, end);
            // Where the last holder ends it sits on a non-convex kink, which anything beyond improves on.
            if ((top && holderEnd <= end) || compare(pieces[rank], piece, high).prefersSecond(high)) {
                takeOver(rank, piece, Math.max(bounds[rank], edges[piece]), high);
                return piece;
            }
            if (!top && holderEnd <= end) {
                rank++;
            } else if (piece == 2 * kinks || isNonConvexKink(piece + 1)) {
                return piece;
            } else {
                piece++;
            }
        }
    }

    /**
     * Finds the switch. Between segments it is in closed form. A kink's supporting line depends on the taste, but
     * utility is stationary in it, so repeating the closed form converges quadratically. Bisection keeps it in bounds.
     */
    private void takeOver(int rank, int piece, double from, double to) {
        int holder = pieces[rank];
        double low = from;
        double high = to;
        boolean closedForm = holder % 2 == 0 && piece % 2 == 0;
        double taste = 0.5 * (low + high);
        double next = compare(holder, piece, taste).taste;
        for (int step = 0; !closedForm && step < MOST_STEPS; step++) {
            if (Math.abs(next - taste) <= ROOT_TOLERANCE * (to - from) + 4 * Math.ulp(taste) || !(low < high)) {
                break;
            }
            if (indifference.prefersSecond(taste)) {
                high = taste;
            } else {
                low = taste;
            }
            taste = next >= low && next <= high ? next : 0.5 * (low + high);
            next = compare(holder, piece, taste).taste;
        }
        size = rank + 1;
        switches[size] = true;
        pieces[size] = piece;
        bounds[size] = next;
        slopes[3 * size] = indifference.byPrice;
        slopes[3 * size + 1] = indifference.byIncome;
        slopes[3 * size + 2] = indifference.byFlypaper;
        size++;
    }

    private Indifference compare(int left, int right, double taste) {
        indifference.compare(form, preferences, lineOf(left, taste, leftSupport), lineOf(right, taste, rightSupport));
        return indifference;
    }

    /** A segment's line, or for a kink the line on which it would be demanded at this taste. */
    private BudgetLine lineOf(int piece, double taste, BudgetLine support) {
        BudgetLine before = lines[piece / 2];
        if (piece % 2 == 0 || taste <= edges[piece]) {
            return before;
        }
        BudgetLine after = lines[piece / 2 + 1];
        if (taste >= edges[piece + 1]) {
            return after;
        }
        double quantity = budgets.end(first + piece / 2);
        double share = (taste - edges[piece]) / (edges[piece + 1] - edges[piece]);
        if (form != DemandForm.ISOELASTIC) {
            support.setToPivot(form, before, quantity, before.price + share * (after.price - before.price));
            return support;
        }
        // Newton's method in ln |P|, in which demand is monotone and nearly linear.
        double least = Math.min(before.priceTerm, after.priceTerm);
        double most = Math.max(before.priceTerm, after.priceTerm);
        double logPrice = before.priceTerm + share * (after.priceTerm - before.priceTerm);
        for (int step = 0; step < MOST_STEPS; step++) {
            support.setToPivot(form, before, quantity, Math.copySign(Math.exp(logPrice), before.price));
            double excess = taste + support.demand(preferences) - budgets.endOutcome(first + piece / 2);
            double slope = preferences.price() + preferences.income() * support.price * quantity / support.income;
            double next = Math.max(least, Math.min(most, logPrice - excess / slope));
            if (!(Math.abs(next - logPrice) > 1e-10)) {
                break;
            }
            logPrice = next;
        }
        return support;
    }
}
