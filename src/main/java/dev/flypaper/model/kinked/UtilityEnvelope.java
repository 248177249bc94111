package dev.flypaper.model.kinked;

/**
 * What one row chooses at every taste a: the upper envelope of utility over its {@link LocalMaxima}. One instance is reused
 * from row to row, by one thread.
 *
 * <p>Within a convex run the pieces follow one another edge to edge. After a non-convex kink, a jump or an entry cost, the new
 * run overlaps the choices so far. It takes over at one {@link SwitchPoint}, if at all, since the chosen quantity rises with taste.
 */
final class UtilityEnvelope {
    private final int effects;
    private final LocalMaxima maxima;
    private final SwitchPoint switchPoint;
    private int[] pieces = new int[0];
    private double[] bounds = new double[0];
    private boolean[] switches = new boolean[0];

    /** For each switch, its derivatives by each θ and then by γ. */
    private double[] slopes = new double[0];

    private int size;

    UtilityEnvelope(Budgets budgets, Preferences preferences) {
        effects = preferences.effects().length;
        maxima = new LocalMaxima(budgets, preferences);
        switchPoint = new SwitchPoint(maxima, budgets.form().inLogs());
    }

    /** Turns to a row. False if the form has no utility there, as with a negative income in logs. */
    boolean solve(int row) {
        if (!maxima.layOut(row)) {
            return false;
        }
        int most = maxima.lastPiece() + 3;
        if (pieces.length < most) {
            pieces = new int[most];
            bounds = new double[most];
            switches = new boolean[most];
            slopes = new double[(effects + 1) * most];
        }
        size = 0;
        switchPoint.failed = false;
        add(maxima.firstPiece(), Double.NEGATIVE_INFINITY);
        for (int piece = maxima.firstPiece() + 1; piece <= maxima.lastPiece(); piece++) {
            if (maxima.follows(piece)) {
                add(piece, maxima.from(piece));
            } else if (!maxima.is(piece, LocalMaxima.Threshold.NON_CONVEX_KINK)) {
                piece = contest(piece);
            }
        }
        bounds[size] = Double.POSITIVE_INFINITY;
        switches[size] = false;
        return !switchPoint.failed;
    }

    LocalMaxima maxima() {
        return maxima;
    }

    /** How many pieces are chosen at some taste. The methods below take a rank among those. */
    int size() {
        return size;
    }

    int piece(int rank) {
        return pieces[rank];
    }

    /** Whether it is a kink, a side of a jump, or the corner. */
    boolean isPoint(int rank) {
        return LocalMaxima.isPoint(pieces[rank]);
    }

    boolean isCorner(int rank) {
        return pieces[rank] == LocalMaxima.CORNER;
    }

    /** The piece is chosen at tastes above this, up to and including the next rank's bound. */
    double bound(int rank) {
        return bounds[rank];
    }

    /** Whether the quantity jumps at the bound. */
    boolean isSwitch(int rank) {
        return switches[rank];
    }

    /** Whether the observed quantity has one distribution just below the bound and another just above, so that moving the bound matters. */
    boolean isBreak(int rank) {
        return switches[rank] || (rank == 1 && isCorner(0));
    }

    double boundByEffect(int rank, int effect) {
        return switches[rank] ? slopes[(effects + 1) * rank + effect] : -lineAtEdge(rank).terms[effect];
    }

    double boundByFlypaper(int rank) {
        return switches[rank]
                ? slopes[(effects + 1) * rank + effects]
                : -lineAtEdge(rank).demandByFlypaper();
    }

    /** The desired t on the piece, at a taste. */
    double desired(int rank, double taste) {
        return maxima.desired(pieces[rank], taste);
    }

    int rankAt(double taste) {
        int rank = 0;
        while (taste > bounds[rank + 1]) {
            rank++;
        }
        return rank;
    }

    private BudgetLine lineAtEdge(int rank) {
        return maxima.segment(pieces[rank] / 2);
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
        while (rank > 0 && bounds[rank] > maxima.from(piece)) {
            rank--;
        }
        while (true) {
            boolean top = rank == size - 1;
            double holderEnd = top ? maxima.to(pieces[rank]) : bounds[rank + 1];
            double end = maxima.to(piece);
            double high = Math.min(holderEnd, end);
            // Where the last holder ends it is no maximum, and what lies beyond improves on it. If neither ends, the
            // search for the switch decides.
            if ((top && holderEnd <= end) || switchPoint.prefersRight(pieces[rank], piece, high)) {
                takeOver(
                        rank,
                        piece,
                        switchPoint.between(pieces[rank], piece, Math.max(bounds[rank], maxima.from(piece)), high));
                return piece;
            }
            if (holderEnd <= end) {
                rank++;
            } else if (piece == maxima.lastPiece() || !maxima.follows(piece + 1)) {
                return piece;
            } else {
                piece++;
            }
        }
    }

    private void takeOver(int rank, int piece, double taste) {
        if (taste == Double.POSITIVE_INFINITY) {
            return;
        }
        boolean always = taste == Double.NEGATIVE_INFINITY;
        size = always ? 0 : rank + 1;
        // A switch that is held at an edge moves with it.
        int edge = always || switchPoint.indifference.isExact()
                ? -1
                : taste == maxima.from(piece) ? piece : taste == maxima.to(pieces[rank]) ? pieces[rank] + 1 : -1;
        for (int k = 0; k < effects; k++) {
            slopes[(effects + 1) * size + k] =
                    edge < 0 ? switchPoint.indifference.byEffects[k] : -maxima.segment(edge / 2).terms[k];
        }
        slopes[(effects + 1) * size + effects] = edge < 0
                ? switchPoint.indifference.byFlypaper
                : -maxima.segment(edge / 2).demandByFlypaper();
        add(piece, taste);
        switches[size - 1] = !always;
    }
}
