package dev.flypaper.model.kinked;

import java.util.stream.Stream;

/**
 * The pieces of one row's budget, and the tastes a at which each is a local maximum of utility. One instance is reused from
 * row to row, by one thread.
 *
 * <p>Piece 2j is segment j, piece 2j + 1 is the point that ends it, and piece −1 is the corner. A segment holds a local maximum
 * between two <em>edges</em>, the tastes that put demand at its ends. A convex kink does between the edges on its two sides,
 * and a non-convex kink never does. The better side of a jump does at every taste that pushes against it, as does the corner, and
 * behind an entry cost the corner always does.
 */
final class LocalMaxima {
    static final int CORNER = -1;

    /** Prices that fall by less than this share, as when γ is near 0, are level. */
    private static final double LEVEL = 1e-10;

    /** What happens at the end of a segment. */
    enum Threshold {
        CONVEX_KINK,
        NON_CONVEX_KINK,
        /** Other spending falls, so the point belongs to the segment before. */
        JUMP_DOWN,
        /** Other spending rises, so the point belongs to the segment after. */
        JUMP_UP
    }

    private final Budgets budgets;
    private final DemandFunction function;
    private final Preferences preferences;

    /** The first segment's line without the entry cost, which passes through the corner. */
    private final BudgetLine throughCorner;

    private BudgetLine[] lines = new BudgetLine[0];
    private Threshold[] thresholds = new Threshold[0];
    private double[] edges = new double[0];
    private int first;
    private int kinks;
    private boolean costsToEnter;

    LocalMaxima(Budgets budgets, Preferences preferences) {
        this.budgets = budgets;
        this.preferences = preferences;
        function = budgets.demand(preferences);
        throughCorner = newLine();
    }

    DemandFunction function() {
        return function;
    }

    BudgetLine newLine() {
        return new BudgetLine(function, preferences);
    }

    static boolean isPoint(int piece) {
        return (piece & 1) == 1;
    }

    /** Turns to a row. False if the form has no utility there, as with a negative income in logs. */
    boolean layOut(int row) {
        function.moveTo(row);
        first = budgets.first(row);
        kinks = budgets.kinks(row);
        if (lines.length <= kinks) {
            lines = Stream.generate(this::newLine).limit(kinks + 1L).toArray(BudgetLine[]::new);
            thresholds = new Threshold[kinks];
            edges = new double[2 * kinks + 2];
        }
        double start = budgets.hasCorner() ? 0 : Double.NEGATIVE_INFINITY;
        for (int j = 0; j <= kinks; j++) {
            lines[j].setToSegment(budgets, row, first + j);
            double demand = lines[j].demand;
            if (!Double.isFinite(demand) || (lines[j].price * lines[0].price < 0 && function.keepsSign(lines[j]))) {
                return false;
            }
            edges[2 * j] = start - demand;
            start = budgets.endOutcome(first + j);
            edges[2 * j + 1] = start - demand;
            if (j > 0) {
                thresholds[j - 1] = classify(j - 1);
            }
        }
        costsToEnter = budgets.entryCost(row) > 0;
        if (budgets.hasCorner()) {
            throughCorner.setToSegment(budgets, row, first);
            throughCorner.raise(budgets.entryCost(row));
        }
        return true;
    }

    private Threshold classify(int segment) {
        double jump = budgets.jump(first + segment, preferences.flypaper());
        if (jump != 0) {
            return jump < 0 ? Threshold.JUMP_DOWN : Threshold.JUMP_UP;
        }
        double before = lines[segment].price;
        return lines[segment + 1].price < before - LEVEL * Math.abs(before)
                ? Threshold.NON_CONVEX_KINK
                : Threshold.CONVEX_KINK;
    }

    /** Whether the row meets the Slutsky condition wherever it applies, at kinks to within a tolerance on the scale of t. */
    boolean obeysSlutsky(double tolerance) {
        boolean convex = !costsToEnter;
        for (int j = 0; j < kinks; j++) {
            double quantity = budgets.end(first + j);
            boolean jumps = thresholds[j] == Threshold.JUMP_DOWN || thresholds[j] == Threshold.JUMP_UP;
            if (function.riseWithPrice(lines[j], lines[j + 1], quantity) > tolerance
                    || (jumps && function.substitution(lineThrough(2 * j + 1), quantity) > 0)) {
                return false;
            }
            convex &= thresholds[j] == Threshold.CONVEX_KINK;
        }
        return convex || !budgets.hasCorner() || function.byPrice(throughCorner) <= 0;
    }

    int firstPiece() {
        return budgets.hasCorner() ? CORNER : 0;
    }

    int lastPiece() {
        return 2 * kinks;
    }

    boolean is(int piece, Threshold threshold) {
        return piece > 0 && isPoint(piece) && thresholds[piece / 2] == threshold;
    }

    /** Whether a piece takes over from the one before it at an edge, with no change in the quantity. */
    boolean follows(int piece) {
        if (piece == 0) {
            return !costsToEnter;
        }
        Threshold threshold = thresholds[(piece - 1) / 2];
        return threshold == Threshold.CONVEX_KINK
                || threshold == (isPoint(piece) ? Threshold.JUMP_DOWN : Threshold.JUMP_UP);
    }

    /** The least taste at which a piece holds a local maximum. */
    double from(int piece) {
        return piece == CORNER || is(piece, Threshold.JUMP_UP) ? Double.NEGATIVE_INFINITY : edges[piece];
    }

    /** The greatest. */
    double to(int piece) {
        return (piece == CORNER ? costsToEnter : is(piece, Threshold.JUMP_DOWN))
                ? Double.POSITIVE_INFINITY
                : edges[piece + 1];
    }

    /** The row's segment, counted from 0, on whose line a piece lies. */
    int segmentOf(int piece) {
        return piece / 2 + (is(piece, Threshold.JUMP_UP) ? 1 : 0);
    }

    BudgetLine segment(int number) {
        return lines[number];
    }

    /** A line on which a piece lies. */
    BudgetLine lineThrough(int piece) {
        return piece == CORNER ? throughCorner : lines[segmentOf(piece)];
    }

    /** The q of a point. */
    double quantity(int point) {
        return point == CORNER ? 0 : budgets.end(first + point / 2);
    }

    /** The desired t on a piece, at a taste. */
    double desired(int piece, double taste) {
        if (isPoint(piece)) {
            return piece == CORNER ? 0 : budgets.endOutcome(first + piece / 2);
        }
        return taste + lines[piece / 2].demand;
    }

    /** A segment's line, or for a point the line on which it would be demanded at this taste, which may be written to the spare. */
    BudgetLine supportingLine(int piece, double taste, BudgetLine spare) {
        BudgetLine known = lineThrough(piece);
        if (!isPoint(piece)) {
            return known;
        }
        double quantity = quantity(piece);
        double wanted = desired(piece, taste) - taste;
        if (is(piece, Threshold.CONVEX_KINK)) {
            BudgetLine after = lines[piece / 2 + 1];
            if (taste <= edges[piece] || taste >= edges[piece + 1]) {
                return taste <= edges[piece] ? known : after;
            }
            // A pivot of the flatter line keeps its digits.
            BudgetLine flat = Math.abs(known.price) > Math.abs(after.price) ? after : known;
            double limit = (flat == after ? known : after).price;
            return function.isLinear()
                    ? pivot(flat, quantity, wanted, limit, spare)
                    : SupportingPrice.between(
                            function, flat, limit, price -> spare.setToPivot(flat, quantity, price), quantity, wanted);
        }
        if (known.demand == wanted) {
            return known;
        }
        return function.isLinear()
                ? pivot(known, quantity, wanted, SupportingPrice.far(false, known.price, known.demand > wanted), spare)
                : SupportingPrice.beyond(
                        function, known, price -> spare.setToPivot(known, quantity, price), quantity, wanted);
    }

    /** Where t is linear in P and M, it is linear in the price of a pivot too. */
    private BudgetLine pivot(BudgetLine known, double quantity, double wanted, double limit, BudgetLine spare) {
        double effect = function.substitution(known, quantity);
        double change = (wanted - known.demand) / effect;
        return spare.setToPivot(
                known,
                quantity,
                effect < 0 && Math.abs(change) < Math.abs(limit - known.price) ? known.price + change : limit);
    }
}
