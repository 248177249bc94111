package dev.flypaper.numeric;

import java.util.Arrays;

/**
 * The probability that low &lt; Z ≤ high and W &gt; offset + slope·Z, for independent standard normals. Any bivariate normal
 * rectangle with one open side has this form: with a correlation ρ, slope = −ρ/√(1 − ρ²).
 *
 * <p>Where x = offset + slope·z is positive, the integrand is φ(z)·Q(x) = φ(z)·exp(−x²/2)·R(x), and R falls only like 1/x. The first
 * two factors make one normal density, in a variable v whose unit shrinks as the correlation nears 1. So quadrature in v, with the
 * density's peak factored out, has the same relative accuracy at any distance and any correlation. Where x is negative, the
 * same integral gives the complement, which is at most half.
 *
 * <p>An instance adds up several such probabilities, whose nodes then go through the vector lanes together. It serves one thread.
 */
public final class BivariateNormal {
    /** Errors are below exp(−DIGITS), in relative terms. */
    private static final double DIGITS = 29;

    private final ArrayMath math = ArrayMath.best();

    // By node: the logarithm of the density, the argument of R, and the weight.
    private double[] exponents = new double[0];
    private double[] heights = new double[0];
    private double[] weights = new double[0];
    private int count;

    /** The part of the sum that needs no quadrature. */
    private double closed;

    public static double logProbability(double low, double high, double offset, double slope) {
        double shift = exponent(low, high, offset, slope);
        BivariateNormal sum = new BivariateNormal();
        sum.add(low, high, offset, slope, shift);
        return shift + Math.log(sum.take());
    }

    /** Adds a probability over exp(shift). Its error is a share of exp(shift), so a term that adds little to the sum costs little. */
    public void add(double low, double high, double offset, double slope, double shift) {
        if (slope < 0) {
            add(-high, -low, offset, -slope, shift);
            return;
        }
        double turn = turn(offset, slope);
        addTail(1, Math.max(low, turn), high, offset, slope, shift);
        if (low < turn) {
            double top = Math.min(high, turn);
            closed += Math.exp(new NormalInterval().set(low, top).logProbability() - shift);
            addTail(-1, -top, -low, -offset, slope, shift);
        }
    }

    /** Returns the sum, and begins another. */
    public double take() {
        math.exp(exponents, exponents, ArrayMath.padded(count));
        math.scaledTails(heights, heights, ArrayMath.padded(count));
        double sum = closed;
        for (int i = 0; i < count; i++) {
            sum += weights[i] * exponents[i] * heights[i];
        }
        Arrays.fill(exponents, count, ArrayMath.padded(count), 0);
        closed = 0;
        count = 0;
        return sum;
    }

    /** The greatest −(z² + w²)/2 in the region. */
    private static double exponent(double low, double high, double offset, double slope) {
        double z = Math.max(low, Math.min(high, -Math.max(0, offset) * slope / (1 + slope * slope)));
        double w = Math.max(0, offset + slope * z);
        return -0.5 * (z * z + w * w);
    }

    /** The z beyond which x is positive. */
    private static double turn(double offset, double slope) {
        if (slope == 0) {
            return offset >= 0 ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
        }
        return -offset / slope;
    }

    /** For an interval on which x is positive. */
    private void addTail(int sign, double low, double high, double offset, double slope, double shift) {
        if (!(low < high)) {
            return;
        }
        double unit = 1 / Math.sqrt(1 + slope * slope);
        double peak = Math.max(low, Math.min(high, -offset * slope * unit * unit));
        double atPeak = Math.max(0, offset + slope * peak);
        double exponent = -0.5 * (peak * peak + atPeak * atPeak) - shift;
        double digits = DIGITS + Math.min(0, exponent);
        if (!(digits > 0)) {
            return;
        }
        // From here on, distances are from the peak, in units of v. At a distance d the density has fallen by d·(v +
        // d/2).
        double v = (peak + slope * atPeak) * unit;
        double reach = 2 * digits / (Math.abs(v) + Math.sqrt(v * v + 2 * digits));
        double from = Math.max((low - peak) / unit, -reach);
        double half = 0.5 * (Math.min((high - peak) / unit, reach) - from);
        GaussLegendre rule = GaussLegendre.forNormal(v + from + half, half, digits);
        double[] nodes = rule.nodes();
        reserve(nodes.length);
        for (int i = 0; i < nodes.length; i++, count++) {
            double distance = from + half * (1 + nodes[i]);
            double x = atPeak + slope * unit * distance;
            exponents[count] = exponent - distance * (v + 0.5 * distance);
            // Beyond the range of the vector form, R goes into the weight, and R(0) = 1/2 takes its place.
            weights[count] = sign
                    * Normal.PEAK
                    * unit
                    * half
                    * rule.weights()[i]
                    * (x > Normal.RATIO_LIMIT ? 2 * Normal.scaledTail(x) : 1);
            heights[count] = x > 0 && x <= Normal.RATIO_LIMIT ? x : 0;
        }
    }

    private void reserve(int more) {
        if (ArrayMath.padded(count + more) > weights.length) {
            int size = ArrayMath.padded(2 * (count + more));
            exponents = Arrays.copyOf(exponents, size);
            heights = Arrays.copyOf(heights, size);
            weights = Arrays.copyOf(weights, size);
        }
    }
}
