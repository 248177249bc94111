package dev.flypaper.model.kinked;

import java.util.Arrays;

/** A continuous piecewise-linear function of q ≥ 0. From {@code start(i)} on, it is level(i) + slope(i)·q. */
final class Polyline {
    /** Slopes or quantities this close, in relative terms, differ by rounding alone. */
    private static final double SAME = 1e-12;

    private double[] starts = new double[4];
    private double[] levels = new double[4];
    private double[] slopes = new double[4];
    private int size;

    /** The value at 0 plus the integral from 0 of a step function, which is 0 before its first step. */
    static Polyline accumulate(double atZero, double[] from, double[] slopes) {
        Polyline line = new Polyline();
        line.extend(0, atZero, 0);
        for (int i = 0; i < from.length; i++) {
            double start = Math.max(0, from[i]);
            int last = line.size - 1;
            line.extend(start, line.levels[last] + (line.slopes[last] - slopes[i]) * start, slopes[i]);
        }
        return line;
    }

    int size() {
        return size;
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

    double at(double quantity) {
        int piece = 0;
        while (start(piece + 1) < quantity) {
            piece++;
        }
        return levels[piece] + slopes[piece] * quantity;
    }

    /** The greater of the two at each q. */
    Polyline max(Polyline other) {
        Polyline best = new Polyline();
        int mine = 0;
        int theirs = 0;
        for (double from = 0; from < Double.POSITIVE_INFINITY; ) {
            double to = Math.min(start(mine + 1), other.start(theirs + 1));
            if (slopes[mine] <= other.slopes[theirs]) {
                best.extendByGreater(from, to, levels[mine], slopes[mine], other.levels[theirs], other.slopes[theirs]);
            } else {
                best.extendByGreater(from, to, other.levels[theirs], other.slopes[theirs], levels[mine], slopes[mine]);
            }
            mine += start(mine + 1) == to ? 1 : 0;
            theirs += other.start(theirs + 1) == to ? 1 : 0;
            from = to;
        }
        return best;
    }

    /** The flatter line leads until the two cross. */
    private void extendByGreater(
            double from, double to, double flatLevel, double flatSlope, double steepLevel, double steepSlope) {
        if (same(flatSlope, steepSlope)) {
            extend(from, Math.max(flatLevel, steepLevel), flatSlope);
            return;
        }
        double crossing = same(flatLevel, steepLevel) ? 0 : (flatLevel - steepLevel) / (steepSlope - flatSlope);
        if (crossing > from) {
            extend(from, flatLevel, flatSlope);
        }
        if (crossing < to) {
            extend(Math.max(from, crossing), steepLevel, steepSlope);
        }
    }

    /** Adds a piece, unless it continues the last. A last piece of no length gives way to it. */
    private void extend(double start, double level, double slope) {
        if (size > 0 && same(start, starts[size - 1])) {
            size--;
        }
        if (size > 0 && same(slope, slopes[size - 1])) {
            return;
        }
        if (size == starts.length) {
            starts = Arrays.copyOf(starts, 2 * size);
            levels = Arrays.copyOf(levels, 2 * size);
            slopes = Arrays.copyOf(slopes, 2 * size);
        }
        starts[size] = start;
        levels[size] = level;
        slopes[size] = slope;
        size++;
    }

    private static boolean same(double a, double b) {
        return Math.abs(a - b) <= SAME * Math.max(Math.abs(a), Math.abs(b));
    }
}
