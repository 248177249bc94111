package dev.flypaper.numeric;

import static jdk.incubator.vector.DoubleVector.broadcast;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * {@link ArrayMath} on the Vector API.
 *
 * <p>No vector goes to or comes from a method of ours, however small: when C2 runs out of its inlining budget, which
 * varies from run to run, it allocates such a vector. The API's own exp, log and reduceLanes are avoided, because their
 * last bits change when a method is compiled.
 */
final class VectorArrayMath implements ArrayMath {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int WIDTH = SPECIES.length();
    /** Adding this rounds to a whole number, and leaves that number in the low bits. */
    private static final double ROUNDER = 0x1.8p52;

    private static final double LN2_HIGH = 0x1.62e42fee00000p-1;
    private static final double LN2_LOW = 0x1.a39ef35793c76p-33;
    private static final double LOWEST_EXPONENT = -708;
    private static final long SQRT_HALF_BITS = Double.doubleToLongBits(Math.sqrt(0.5));
    private static final long ONE_BITS = Double.doubleToLongBits(1);

    /** Without C2 or a fused multiply-add in hardware, the Vector API is far slower than plain code. */
    static boolean isUseful() {
        try {
            HotSpotDiagnosticMXBean options = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
            return WIDTH >= 2
                    && WIDTH <= PADDING
                    && options.getVMOption("UseFMA").getValue().equals("true")
                    && options.getVMOption("TieredStopAtLevel").getValue().equals("4");
        } catch (RuntimeException | LinkageError notHotSpot) {
            return false;
        }
    }

    static int width() {
        return WIDTH;
    }

    /** exp(x) = 2^k·exp(r) with |r| ≤ ln(2)/2, where Taylor's series to r¹² is good to 2e-16. */
    @Override
    public void exp(double[] x, double[] result, int count) {
        for (int i = 0; i < count; i += WIDTH) {
            DoubleVector value = DoubleVector.fromArray(SPECIES, x, i);
            DoubleVector rounded = value.fma(broadcast(SPECIES, 1 / (LN2_HIGH + LN2_LOW)), broadcast(SPECIES, ROUNDER));
            DoubleVector k = rounded.sub(broadcast(SPECIES, ROUNDER));
            DoubleVector r = k.fma(broadcast(SPECIES, -LN2_LOW), k.fma(broadcast(SPECIES, -LN2_HIGH), value));
            DoubleVector series = r.fma(broadcast(SPECIES, 1.0 / 479001600), broadcast(SPECIES, 1.0 / 39916800))
                    .fma(r, broadcast(SPECIES, 1.0 / 3628800))
                    .fma(r, broadcast(SPECIES, 1.0 / 362880))
                    .fma(r, broadcast(SPECIES, 1.0 / 40320))
                    .fma(r, broadcast(SPECIES, 1.0 / 5040))
                    .fma(r, broadcast(SPECIES, 1.0 / 720))
                    .fma(r, broadcast(SPECIES, 1.0 / 120))
                    .fma(r, broadcast(SPECIES, 1.0 / 24))
                    .fma(r, broadcast(SPECIES, 1.0 / 6))
                    .fma(r, broadcast(SPECIES, 0.5))
                    .fma(r, broadcast(SPECIES, 1))
                    .fma(r, broadcast(SPECIES, 1));
            DoubleVector power = rounded.reinterpretAsLongs()
                    .lanewise(VectorOperators.LSHL, 52)
                    .add(ONE_BITS)
                    .reinterpretAsDoubles();
            series.mul(power)
                    .blend(broadcast(SPECIES, 0), value.lt(broadcast(SPECIES, LOWEST_EXPONENT)))
                    .intoArray(result, i);
        }
    }

    /** x = 2^k·m with m near 1, and ln m = 2·atanh(s) for s = (m − 1)/(m + 1). */
    @Override
    public void log(double[] x, double[] result, int count) {
        for (int i = 0; i < count; i += WIDTH) {
            LongVector bits = DoubleVector.fromArray(SPECIES, x, i).reinterpretAsLongs();
            LongVector biased = bits.add(ONE_BITS - SQRT_HALF_BITS).lanewise(VectorOperators.LSHR, 52);
            DoubleVector m = bits.sub(biased.lanewise(VectorOperators.LSHL, 52))
                    .add(ONE_BITS)
                    .reinterpretAsDoubles();
            DoubleVector k = biased.add(Double.doubleToRawLongBits(ROUNDER))
                    .reinterpretAsDoubles()
                    .sub(broadcast(SPECIES, ROUNDER + 1023));
            DoubleVector s = m.sub(broadcast(SPECIES, 1)).div(m.add(broadcast(SPECIES, 1)));
            DoubleVector square = s.mul(s);
            DoubleVector series = square.fma(broadcast(SPECIES, 2.0 / 19), broadcast(SPECIES, 2.0 / 17))
                    .fma(square, broadcast(SPECIES, 2.0 / 15))
                    .fma(square, broadcast(SPECIES, 2.0 / 13))
                    .fma(square, broadcast(SPECIES, 2.0 / 11))
                    .fma(square, broadcast(SPECIES, 2.0 / 9))
                    .fma(square, broadcast(SPECIES, 2.0 / 7))
                    .fma(square, broadcast(SPECIES, 2.0 / 5))
                    .fma(square, broadcast(SPECIES, 2.0 / 3))
                    .fma(square, broadcast(SPECIES, 2));
            k.fma(broadcast(SPECIES, LN2_HIGH + LN2_LOW), s.mul(series)).intoArray(result, i);
        }
    }

    /** Both come from one exponential: Q(x) = exp(−x²/2) times {@link Normal}'s ratio of polynomials. */
    @Override
    public void tails(double[] x, double[] tail, double[] density, int count) {
        scaledTails(x, tail, density, count);
        exp(density, density, count);
        applyBell(tail, density, count);
    }

    /** The ratio overwrites the exponent. */
    @Override
    public void scaledTails(double[] x, double[] result, int count) {
        scaledTails(x, result, result, count);
    }

    private static void scaledTails(double[] x, double[] ratio, double[] exponent, int count) {
        for (int i = 0; i < count; i += WIDTH) {
            DoubleVector size = DoubleVector.fromArray(SPECIES, x, i).abs();
            size = size.blend(
                    broadcast(SPECIES, Normal.RATIO_LIMIT),
                    broadcast(SPECIES, Normal.RATIO_LIMIT).lt(size));
            DoubleVector top = size.fma(broadcast(SPECIES, Normal.TOP_9), broadcast(SPECIES, Normal.TOP_8))
                    .fma(size, broadcast(SPECIES, Normal.TOP_7))
                    .fma(size, broadcast(SPECIES, Normal.TOP_6))
                    .fma(size, broadcast(SPECIES, Normal.TOP_5))
                    .fma(size, broadcast(SPECIES, Normal.TOP_4))
                    .fma(size, broadcast(SPECIES, Normal.TOP_3))
                    .fma(size, broadcast(SPECIES, Normal.TOP_2))
                    .fma(size, broadcast(SPECIES, Normal.TOP_1))
                    .fma(size, broadcast(SPECIES, Normal.TOP_0));
            DoubleVector bottom = size.fma(broadcast(SPECIES, Normal.BOTTOM_10), broadcast(SPECIES, Normal.BOTTOM_9))
                    .fma(size, broadcast(SPECIES, Normal.BOTTOM_8))
                    .fma(size, broadcast(SPECIES, Normal.BOTTOM_7))
                    .fma(size, broadcast(SPECIES, Normal.BOTTOM_6))
                    .fma(size, broadcast(SPECIES, Normal.BOTTOM_5))
                    .fma(size, broadcast(SPECIES, Normal.BOTTOM_4))
                    .fma(size, broadcast(SPECIES, Normal.BOTTOM_3))
                    .fma(size, broadcast(SPECIES, Normal.BOTTOM_2))
                    .fma(size, broadcast(SPECIES, Normal.BOTTOM_1))
                    .fma(size, broadcast(SPECIES, Normal.BOTTOM_0));
            size.mul(size).mul(broadcast(SPECIES, -0.5)).intoArray(exponent, i);
            top.div(bottom).intoArray(ratio, i);
        }
    }

    private static void applyBell(double[] ratio, double[] bell, int count) {
        for (int i = 0; i < count; i += WIDTH) {
            DoubleVector value = DoubleVector.fromArray(SPECIES, bell, i);
            value.mul(DoubleVector.fromArray(SPECIES, ratio, i)).intoArray(ratio, i);
            value.mul(broadcast(SPECIES, Normal.PEAK)).intoArray(bell, i);
        }
    }

    @Override
    public void logisticTails(double[] x, double[] tail, double[] density, int count) {
        for (int i = 0; i < count; i += WIDTH) {
            DoubleVector.fromArray(SPECIES, x, i).abs().neg().intoArray(density, i);
        }
        exp(density, density, count);
        fromOdds(tail, density, count);
    }

    private static void fromOdds(double[] tail, double[] odds, int count) {
        for (int i = 0; i < count; i += WIDTH) {
            DoubleVector value = DoubleVector.fromArray(SPECIES, odds, i);
            DoubleVector rest = broadcast(SPECIES, 1).div(value.add(broadcast(SPECIES, 1)));
            DoubleVector smaller = value.mul(rest);
            smaller.intoArray(tail, i);
            smaller.mul(rest).intoArray(odds, i);
        }
    }

    @Override
    public void gumbelTails(double[] x, int sign, double[] tail, double[] density, int count) {
        logHazards(x, sign, density, count);
        exp(density, density, count);
        for (int i = 0; i < count; i += WIDTH) {
            DoubleVector.fromArray(SPECIES, density, i).neg().intoArray(tail, i);
        }
        exp(tail, tail, count);
        fromSurvival(x, sign, tail, density, count);
    }

    private static void logHazards(double[] x, int sign, double[] result, int count) {
        for (int i = 0; i < count; i += WIDTH) {
            DoubleVector value = DoubleVector.fromArray(SPECIES, x, i).mul(broadcast(SPECIES, sign));
            value.blend(broadcast(SPECIES, 700), broadcast(SPECIES, 700).lt(value))
                    .intoArray(result, i);
        }
    }

    /** For a small hazard u, 1 − exp(−u) comes from its series. */
    private static void fromSurvival(double[] x, int sign, double[] survivals, double[] hazards, int count) {
        // So that x = 0 counts as the left side under either sign.
        double edge = sign > 0 ? 0 : -Double.MIN_NORMAL;
        for (int i = 0; i < count; i += WIDTH) {
            DoubleVector u = DoubleVector.fromArray(SPECIES, hazards, i);
            DoubleVector survival = DoubleVector.fromArray(SPECIES, survivals, i);
            DoubleVector series = u.fma(broadcast(SPECIES, -1.0 / 720), broadcast(SPECIES, 1.0 / 120))
                    .fma(u, broadcast(SPECIES, -1.0 / 24))
                    .fma(u, broadcast(SPECIES, 1.0 / 6))
                    .fma(u, broadcast(SPECIES, -0.5))
                    .fma(u, broadcast(SPECIES, 1))
                    .mul(u);
            broadcast(SPECIES, 1)
                    .sub(survival)
                    .blend(series, u.lt(broadcast(SPECIES, 0.015)))
                    .blend(
                            survival,
                            broadcast(SPECIES, edge)
                                    .lt(DoubleVector.fromArray(SPECIES, x, i).mul(broadcast(SPECIES, sign))))
                    .intoArray(survivals, i);
            u.mul(survival).intoArray(hazards, i);
        }
    }

    @Override
    public double dot(double[] a, double[] b, int count) {
        DoubleVector even = broadcast(SPECIES, 0);
        DoubleVector odd = broadcast(SPECIES, 0);
        int i = 0;
        for (; i + 2 * WIDTH <= count; i += 2 * WIDTH) {
            even = DoubleVector.fromArray(SPECIES, a, i).fma(DoubleVector.fromArray(SPECIES, b, i), even);
            odd = DoubleVector.fromArray(SPECIES, a, i + WIDTH).fma(DoubleVector.fromArray(SPECIES, b, i + WIDTH), odd);
        }
        double[] lanes = new double[WIDTH];
        even.add(odd).intoArray(lanes, 0);
        double sum = Matrices.sum(lanes);
        for (; i < count; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }
}
