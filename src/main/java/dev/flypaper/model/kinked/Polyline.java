package dev.flypaper.model.kinked;

import java.util.Arrays;
import java.util.List;

/** A piecewise-linear function of q ≥ 0, which may jump. From {@code start(i)} on, it is level(i) + slope(i)·q. */
final class Polyline {
    /** Slopes or quantities this close, in relative terms, differ by rounding alone. */
    private static final double SAME = 1e-12;

    /** A jump this small, beside the terms that it is the difference of, is rounding too. */
    private static final double NO_JUMP = 1e-11;

    private double[] starts = new double[4];
    private double[] levels = new double[4];
    private double[] slopes = new double[4];
    private double[] jumps = new double[4];
    private int size;

    static Polyline constant(double value) {
        Polyline line = new Polyline();
        line.extend(0, value, 0, false);
        return line;
    }

    /**
     * A lump sum plus what brackets accumulate on a base of origin + scale·q. The total is carried in the base's own units, so
     * that a very steep bracket leaves no rounding in those after it.
     *
     * @param size of the numbers that the origin was computed from. A bracket that starts within their rounding of it starts at q = 0
     */
    static Polyline accumulate(
            double lumpSum, List<Brackets.Bracket> brackets, double origin, double scale, double size) {
        Polyline line = constant(lumpSum);
        double total = lumpSum;
        for (int i = 0; i < brackets.size(); i++) {
            Brackets.Bracket bracket = brackets.get(i);
            total += bracket.jump()
                    + (i == 0
                            ? 0
                            : brackets.get(i - 1).rate()
                                    * (bracket.from() - brackets.get(i - 1).from()));
            double distance = bracket.from() - origin;
            line.extend(
                    distance > SAME * size ? distance / scale : 0,
                    total - bracket.rate() * distance,
                    bracket.rate() * scale,
                    bracket.jump() != 0);
        }
        return line;
    }

    double start(int piece) {
        return piece < size ? starts[piece] : Double.POSITIVE_INFINITY;
    }

    double level(int piece) {
        return levels[piece];
    }

    double slope(int piece) {
        return slopes[piece];
    }

    /** What it gains at the start of a piece, which is exactly 0 where it is continuous. */
    double jump(int piece) {
        return jumps[piece];
    }

    double at(double quantity) {
        int piece = 0;
        while (start(piece + 1) < quantity) {
            piece++;
        }
        return levels[piece] + slopes[piece] * quantity;
    }

    Polyline plus(Polyline other) {
        Polyline sum = new Polyline();
        alongside(
                other,
                (from, to, mine, theirs, mayJump) -> sum.extend(
                        from,
                        add(levels[mine], other.levels[theirs]),
                        add(slopes[mine], other.slopes[theirs]),
                        mayJump));
        return sum;
    }

    /** The greater of the two at each q. */
    Polyline max(Polyline other) {
        Polyline best = new Polyline();
        alongside(other, (from, to, mine, theirs, mayJump) -> {
            if (slopes[mine] <= other.slopes[theirs]) {
                best.extendByGreater(from, to, this, mine, other, theirs, mayJump);
            } else {
                best.extendByGreater(from, to, other, theirs, this, mine, mayJump);
            }
        });
        return best;
    }

    /** Hears of a stretch of q on which each of two functions has one piece. */
    private interface Overlap {
        void accept(double from, double to, int mine, int theirs, boolean mayJump);
    }

    private void alongside(Polyline other, Overlap visitor) {
        int mine = 0;
        int theirs = 0;
        for (double from = 0; from < Double.POSITIVE_INFINITY; ) {
            double to = Math.min(start(mine + 1), other.start(theirs + 1));
            boolean mayJump = (starts[mine] == from && jumps[mine] != 0)
                    || (other.starts[theirs] == from && other.jumps[theirs] != 0);
            visitor.accept(from, to, mine, theirs, mayJump);
            mine += start(mine + 1) == to ? 1 : 0;
            theirs += other.start(theirs + 1) == to ? 1 : 0;
            from = to;
        }
    }

    /** The flatter piece leads until the two cross. */
    private void extendByGreater(
            double from, double to, Polyline flat, int flatPiece, Polyline steep, int steepPiece, boolean mayJump) {
        double flatLevel = flat.levels[flatPiece];
        double flatSlope = flat.slopes[flatPiece];
        double steepLevel = steep.levels[steepPiece];
        double steepSlope = steep.slopes[steepPiece];
        if (same(flatSlope, steepSlope)) {
            extend(from, Math.max(flatLevel, steepLevel), flatSlope, mayJump);
            return;
        }
        double crossing = same(flatLevel, steepLevel) ? 0 : (flatLevel - steepLevel) / (steepSlope - flatSlope);
        if (crossing > from) {
            extend(from, flatLevel, flatSlope, mayJump);
        }
        if (crossing < to) {
            extend(Math.max(from, crossing), steepLevel, steepSlope, mayJump && crossing <= from);
        }
    }

    /** Adds a piece, unless it continues the last. A last piece of no length gives way to it, and what that piece added becomes a jump. */
    private void extend(double start, double level, double slope, boolean mayJump) {
        boolean replaces = size > 0 && same(start, starts[size - 1]);
        size -= replaces ? 1 : 0;
        double jump = size > 0 && (mayJump || replaces) ? gap(start, level, slope) : 0;
        if (size > 0 && jump == 0 && same(slope, slopes[size - 1])) {
            return;
        }
        if (size == starts.length) {
            starts = Arrays.copyOf(starts, 2 * size);
            levels = Arrays.copyOf(levels, 2 * size);
            slopes = Arrays.copyOf(slopes, 2 * size);
            jumps = Arrays.copyOf(jumps, 2 * size);
        }
        starts[size] = start;
        levels[size] = level;
        slopes[size] = slope;
        jumps[size] = jump;
        size++;
    }

    /** How far a line lies above the last piece, at a quantity. */
    private double gap(double quantity, double level, double slope) {
        int last = size - 1;
        double gap = level - levels[last] + (slope - slopes[last]) * quantity;
        double terms = Math.abs(level) + Math.abs(levels[last]) + (Math.abs(slope) + Math.abs(slopes[last])) * quantity;
        return Math.abs(gap) > NO_JUMP * terms ? gap : 0;
    }

    private static double add(double a, double b) {
        return same(a, -b) ? 0 : a + b;
    }

    private static boolean same(double a, double b) {
        return Math.abs(a - b) <= SAME * Math.max(Math.abs(a), Math.abs(b));
    }
}
