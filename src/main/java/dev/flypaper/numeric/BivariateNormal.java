package dev.flypaper.numeric;

/**
 * The probability that low &lt; Z ≤ high and W &gt; offset + slope·Z, for independent standard normals. Any bivariate normal
 * rectangle with one open side has this form: with a correlation ρ, slope = −ρ/√(1 − ρ²).
 *
 * <p>Where x = offset + slope·z is positive, the integrand is φ(z)·Q(x) = φ(z)·exp(−x²/2)·R(x), and R falls only like 1/x. The first
 * two factors make one normal density, in a variable v whose unit shrinks as the correlation nears 1. So quadrature in v, with the
 * density's peak factored out, has the same relative accuracy at any distance and any correlation. Where x is negative, the
 * same integral gives the complement, which is at most half.
 */
public final class BivariateNormal {
    /** Errors are below exp(−DIGITS), in relative terms. */
    private static final double DIGITS = 29;

    private BivariateNormal() {}

    public static double logProbability(double low, double high, double offset, double slope) {
        double shift = exponent(low, high, offset, slope);
        return shift + Math.log(probability(low, high, offset, slope, shift));
    }

    /** The probability over exp(shift). Its error is a share of exp(shift), so a term that adds little to a sum costs little. */
    public static double probability(double low, double high, double offset, double slope, double shift) {
        if (slope < 0) {
            return probability(-high, -low, offset, -slope, shift);
        }
        double turn = turn(offset, slope);
        double sum = inTail(Math.max(low, turn), high, offset, slope, shift);
        if (low < turn) {
            double top = Math.min(high, turn);
            sum += Math.exp(new NormalInterval().set(low, top).logProbability() - shift)
                    - inTail(-top, -low, -offset, slope, shift);
        }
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
    private static double inTail(double low, double high, double offset, double slope, double shift) {
        if (!(low < high)) {
            return 0;
        }
        double unit = 1 / Math.sqrt(1 + slope * slope);
        double peak = Math.max(low, Math.min(high, -offset * slope * unit * unit));
        double atPeak = Math.max(0, offset + slope * peak);
        double exponent = -0.5 * (peak * peak + atPeak * atPeak) - shift;
        double digits = DIGITS + Math.min(0, exponent);
        if (!(digits > 0)) {
            return 0;
        }
        // From here on, distances are from the peak, in units of v. At a distance d the density has fallen by d·(v +
        // d/2).
        double v = (peak + slope * atPeak) * unit;
        double reach = 2 * digits / (Math.abs(v) + Math.sqrt(v * v + 2 * digits));
        double from = Math.max((low - peak) / unit, -reach);
        double half = 0.5 * (Math.min((high - peak) / unit, reach) - from);
        GaussLegendre rule = GaussLegendre.forNormal(v + from + half, half, digits);
        double sum = 0;
        for (int i = 0; i < rule.nodes().length; i++) {
            double distance = from + half * (1 + rule.nodes()[i]);
            sum += rule.weights()[i]
                    * Math.exp(exponent - distance * (v + 0.5 * distance))
                    * Normal.scaledTail(Math.max(0, atPeak + slope * unit * distance));
        }
        return Normal.PEAK * unit * half * sum;
    }
}
