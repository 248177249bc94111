package dev.flypaper.model.ordered;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import dev.flypaper.numeric.Normal;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The probit's φ/P at the bounds of a tile's rows, to about seven digits, with scratch space for one thread. Storing a
 * vector costs as much as several multiplications, so each loop does as much as the compiler will keep in registers.
 */
final class RoughProbitRows {
    private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
    private static final int WIDTH = SPECIES.length();
    private static final float PEAK = (float) Normal.PEAK;

    /** A bound further out counts as this far, where its density is still a normal float. */
    private static final float FURTHEST = 12;

    /** Adding this rounds to a whole number, and leaves that number plus the exponent's bias in the low bits. */
    private static final float ROUNDER = 0x1.8p23f + 127;

    private final Bound lower = new Bound();
    private final Bound upper = new Bound();
    private int count;
    private boolean hasLower;
    private boolean hasUpper;

    /** One bound of each row, a cut less its index. In the end its density holds φ/P. */
    private static final class Bound {
        final float[] tail = new float[OrderedBlock.SCRATCH];
        final float[] density = new float[OrderedBlock.SCRATCH];

        void set(float cut, float[] index, int count) {
            bell(cut, index, density, count);
            tails(cut, index, density, tail, count);
        }
    }

    void locate(float lowerCut, float upperCut, float[] index, int rows) {
        count = rows;
        hasLower = lowerCut > Float.NEGATIVE_INFINITY;
        hasUpper = upperCut < Float.POSITIVE_INFINITY;
        if (hasLower && hasUpper) {
            lower.set(lowerCut, index, count);
            upper.set(upperCut, index, count);
            divideBetween(lowerCut, upperCut, index, lower, upper, count);
        } else {
            Bound only = hasUpper ? upper : lower;
            float cut = hasUpper ? upperCut : lowerCut;
            only.set(cut, index, count);
            divideAtEnd(cut, hasUpper ? 1 : -1, index, only.tail, only.density, count);
        }
    }

    /** Writes each row's weighted derivative by its index, and adds those by the two cuts to the lanes at two places. */
    void weigh(float[] weights, float[] slopes, float[] lanes, int lowerAt, int upperAt) {
        if (hasLower && hasUpper) {
            weighBoth(weights, slopes, lanes, lowerAt, upperAt);
        } else if (hasUpper) {
            weighOne(upper.density, -1, weights, slopes, lanes, upperAt);
        } else {
            weighOne(lower.density, 1, weights, slopes, lanes, lowerAt);
        }
    }

    private void weighOne(float[] ratios, float sign, float[] weights, float[] slopes, float[] lanes, int at) {
        FloatVector byCut = fromArray(SPECIES, lanes, at);
        for (int i = 0, end = count; i < end; i += WIDTH) {
            FloatVector slope = fromArray(SPECIES, ratios, i)
                    .mul(fromArray(SPECIES, weights, i))
                    .mul(broadcast(SPECIES, sign));
            slope.intoArray(slopes, i);
            byCut = byCut.sub(slope);
        }
        byCut.intoArray(lanes, at);
    }

    private void weighBoth(float[] weights, float[] slopes, float[] lanes, int lowerAt, int upperAt) {
        float[] lowerRatios = lower.density;
        float[] upperRatios = upper.density;
        FloatVector byLower = fromArray(SPECIES, lanes, lowerAt);
        FloatVector byUpper = fromArray(SPECIES, lanes, upperAt);
        for (int i = 0, end = count; i < end; i += WIDTH) {
            FloatVector weight = fromArray(SPECIES, weights, i);
            FloatVector atLower = fromArray(SPECIES, lowerRatios, i).mul(weight);
            FloatVector atUpper = fromArray(SPECIES, upperRatios, i).mul(weight);
            atLower.sub(atUpper).intoArray(slopes, i);
            byLower = byLower.sub(atLower);
            byUpper = byUpper.add(atUpper);
        }
        byLower.intoArray(lanes, lowerAt);
        byUpper.intoArray(lanes, upperAt);
    }

    /** exp(−x²/2) = 2^k·exp(r), with Taylor's series for exp(r). */
    private static void bell(float cut, float[] index, float[] bells, int count) {
        for (int i = 0; i < count; i += WIDTH) {
            FloatVector size =
                    fromArray(SPECIES, index, i).sub(broadcast(SPECIES, cut)).abs();
            size = size.blend(
                    broadcast(SPECIES, FURTHEST), broadcast(SPECIES, FURTHEST).lt(size));
            FloatVector exponent = size.mul(size).mul(broadcast(SPECIES, -0.5f));
            FloatVector rounded = exponent.fma(broadcast(SPECIES, 1.442695f), broadcast(SPECIES, ROUNDER));
            FloatVector r = rounded.sub(broadcast(SPECIES, ROUNDER)).fma(broadcast(SPECIES, -0.6931472f), exponent);
            r.fma(broadcast(SPECIES, 1f / 720), broadcast(SPECIES, 1f / 120))
                    .fma(r, broadcast(SPECIES, 1f / 24))
                    .fma(r, broadcast(SPECIES, 1f / 6))
                    .fma(r, broadcast(SPECIES, 0.5f))
                    .fma(r, broadcast(SPECIES, 1f))
                    .fma(r, broadcast(SPECIES, 1f))
                    .mul(rounded.reinterpretAsInts()
                            .lanewise(VectorOperators.LSHL, 23)
                            .reinterpretAsFloats())
                    .intoArray(bells, i);
        }
    }

    /** Q(x) is exp(−x²/2) times a ratio of polynomials, which bench/fit_normal_tail.py derives. */
    private static void tails(float cut, float[] index, float[] bells, float[] tails, int count) {
        for (int i = 0; i < count; i += WIDTH) {
            FloatVector x =
                    fromArray(SPECIES, index, i).sub(broadcast(SPECIES, cut)).abs();
            x = x.blend(
                    broadcast(SPECIES, FURTHEST), broadcast(SPECIES, FURTHEST).lt(x));
            FloatVector top = x.fma(broadcast(SPECIES, 0.014702112f), broadcast(SPECIES, 0.10939275f))
                    .fma(x, broadcast(SPECIES, 0.3438797f))
                    .fma(x, broadcast(SPECIES, 0.5f));
            FloatVector bottom = x.fma(broadcast(SPECIES, 0.036865894f), broadcast(SPECIES, 0.2738046f))
                    .fma(x, broadcast(SPECIES, 0.9042056f))
                    .fma(x, broadcast(SPECIES, 1.4856391f))
                    .fma(x, broadcast(SPECIES, 1f));
            top.mul(fromArray(SPECIES, bells, i)).div(bottom).intoArray(tails, i);
        }
    }

    /** For P = Φ(sign·(cut − index)). */
    private static void divideAtEnd(float cut, float sign, float[] index, float[] tails, float[] bells, int count) {
        for (int i = 0; i < count; i += WIDTH) {
            FloatVector tail = fromArray(SPECIES, tails, i);
            FloatVector probability = tail.blend(
                    broadcast(SPECIES, 1f).sub(tail),
                    fromArray(SPECIES, index, i).mul(broadcast(SPECIES, sign)).lt(broadcast(SPECIES, sign * cut)));
            fromArray(SPECIES, bells, i)
                    .mul(broadcast(SPECIES, PEAK))
                    .div(probability)
                    .intoArray(bells, i);
        }
    }

    /** P is the difference of two tails on one side of zero, and 1 less both across it. */
    private static void divideBetween(
            float lowerCut, float upperCut, float[] index, Bound lower, Bound upper, int count) {
        for (int i = 0; i < count; i += WIDTH) {
            FloatVector own = fromArray(SPECIES, index, i);
            FloatVector below = fromArray(SPECIES, lower.tail, i);
            FloatVector above = fromArray(SPECIES, upper.tail, i);
            FloatVector probability = above.sub(below)
                    .blend(broadcast(SPECIES, 1f).sub(below).sub(above), own.lt(broadcast(SPECIES, upperCut)))
                    .blend(below.sub(above), own.lt(broadcast(SPECIES, lowerCut)));
            FloatVector scale = broadcast(SPECIES, PEAK).div(probability);
            scale.mul(fromArray(SPECIES, lower.density, i)).intoArray(lower.density, i);
            scale.mul(fromArray(SPECIES, upper.density, i)).intoArray(upper.density, i);
        }
    }
}
