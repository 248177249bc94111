package dev.flypaper.model.ordered;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import dev.flypaper.numeric.Normal;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** The probit's φ/P at the bounds of a tile's rows, to about seven digits, with scratch space for one thread. */
final class RoughProbitRows {
    private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
    private static final int WIDTH = SPECIES.length();
    private static final float PEAK = (float) Normal.PEAK;

    /** A bound further out counts as this far, where its density is still a normal float. */
    private static final float FURTHEST = 12;

    /** Adding this rounds to a whole number, and leaves that number plus the exponent's bias in the low bits. */
    private static final float ROUNDER = 0x1.8p23f + 127;

    private static final float[] NONE = new float[OrderedBlock.SCRATCH];

    private final Bound lower = new Bound();
    private final Bound upper = new Bound();
    private int count;
    private boolean hasLower;
    private boolean hasUpper;

    /** One bound of each row. In the end its density holds φ/P. */
    private static final class Bound {
        final float[] z = new float[OrderedBlock.SCRATCH];
        final float[] size = new float[OrderedBlock.SCRATCH];
        final float[] tail = new float[OrderedBlock.SCRATCH];
        final float[] density = new float[OrderedBlock.SCRATCH];

        /** For z = sign·(cut − index). */
        void set(float cut, float sign, float[] index, int count) {
            shift(index, cut, sign, z, size, count);
            bell(size, density, count);
            tails(size, density, tail, count);
        }
    }

    void locate(float lowerCut, float upperCut, float[] index, int rows) {
        count = rows;
        hasLower = lowerCut > Float.NEGATIVE_INFINITY;
        hasUpper = upperCut < Float.POSITIVE_INFINITY;
        if (hasLower && hasUpper) {
            lower.set(lowerCut, 1, index, count);
            upper.set(upperCut, 1, index, count);
            divideBetween(lower, upper, count);
        } else {
            Bound only = hasUpper ? upper : lower;
            only.set(hasUpper ? upperCut : lowerCut, hasUpper ? 1 : -1, index, count);
            divideBelow(only.z, only.tail, only.density, count);
        }
    }

    /** Writes each row's weighted derivative by its index, and adds those by the two cuts to the lanes at two places. */
    void weigh(float[] weights, int offset, float[] slopes, float[] lanes, int lowerAt, int upperAt) {
        if (hasLower) {
            add(lower.density, -1, weights, offset, NONE, slopes, lanes, lowerAt, count);
        }
        if (hasUpper) {
            add(upper.density, 1, weights, offset, hasLower ? slopes : NONE, slopes, lanes, upperAt, count);
        }
    }

    private static void add(
            float[] ratios,
            float sign,
            float[] weights,
            int offset,
            float[] before,
            float[] slopes,
            float[] lanes,
            int at,
            int count) {
        FloatVector sum = fromArray(SPECIES, lanes, at);
        for (int i = 0; i < count; i += WIDTH) {
            FloatVector byCut = fromArray(SPECIES, ratios, i)
                    .mul(fromArray(SPECIES, weights, offset + i))
                    .mul(broadcast(SPECIES, sign));
            fromArray(SPECIES, before, i).sub(byCut).intoArray(slopes, i);
            sum = sum.add(byCut);
        }
        sum.intoArray(lanes, at);
    }

    private static void shift(float[] index, float cut, float sign, float[] z, float[] sizes, int count) {
        for (int i = 0; i < count; i += WIDTH) {
            FloatVector value =
                    fromArray(SPECIES, index, i).fma(broadcast(SPECIES, -sign), broadcast(SPECIES, sign * cut));
            FloatVector size = value.abs();
            value.intoArray(z, i);
            size.blend(
                            broadcast(SPECIES, FURTHEST),
                            broadcast(SPECIES, FURTHEST).lt(size))
                    .intoArray(sizes, i);
        }
    }

    /** exp(−x²/2) = 2^k·exp(r), with Taylor's series for exp(r). */
    private static void bell(float[] sizes, float[] bells, int count) {
        for (int i = 0; i < count; i += WIDTH) {
            FloatVector size = fromArray(SPECIES, sizes, i);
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
    private static void tails(float[] sizes, float[] bells, float[] tails, int count) {
        for (int i = 0; i < count; i += WIDTH) {
            FloatVector x = fromArray(SPECIES, sizes, i);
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

    /** For P = Φ(z). */
    private static void divideBelow(float[] z, float[] tails, float[] bells, int count) {
        for (int i = 0; i < count; i += WIDTH) {
            FloatVector tail = fromArray(SPECIES, tails, i);
            FloatVector probability = tail.blend(
                    broadcast(SPECIES, 1f).sub(tail), broadcast(SPECIES, 0f).lt(fromArray(SPECIES, z, i)));
            fromArray(SPECIES, bells, i)
                    .mul(broadcast(SPECIES, PEAK))
                    .div(probability)
                    .intoArray(bells, i);
        }
    }

    /** P is the difference of two tails on one side of zero, and 1 less both across it. */
    private static void divideBetween(Bound lower, Bound upper, int count) {
        for (int i = 0; i < count; i += WIDTH) {
            FloatVector below = fromArray(SPECIES, lower.tail, i);
            FloatVector above = fromArray(SPECIES, upper.tail, i);
            FloatVector probability = above.sub(below)
                    .blend(
                            broadcast(SPECIES, 1f).sub(below).sub(above),
                            broadcast(SPECIES, 0f).lt(fromArray(SPECIES, upper.z, i)))
                    .blend(below.sub(above), broadcast(SPECIES, 0f).lt(fromArray(SPECIES, lower.z, i)));
            FloatVector scale = broadcast(SPECIES, PEAK).div(probability);
            scale.mul(fromArray(SPECIES, lower.density, i)).intoArray(lower.density, i);
            scale.mul(fromArray(SPECIES, upper.density, i)).intoArray(upper.density, i);
        }
    }
}
