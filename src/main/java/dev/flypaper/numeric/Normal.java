package dev.flypaper.numeric;

import org.apache.commons.math3.special.Erf;

/** The standard normal distribution, with relative accuracy in both tails. Q is the upper tail, 1 − Φ. */
public final class Normal {
    /** φ(0). */
    public static final double PEAK = 0.3989422804014327;
    /** ln φ(0). */
    public static final double LOG_PEAK = -0.9189385332046728;
    /** The largest x at which the ratio below holds. */
    public static final double RATIO_LIMIT = 40;

    // exp(x²/2)·Q(x) = ΣTOP_k·x^k / ΣBOTTOM_k·x^k to a relative 1e-16; bench/fit_normal_tail.py derives them.
    // They are scalars so that vector kernels can fold them into their instructions.
    public static final double TOP_0 = 0.5;
    public static final double TOP_1 = 0.7745314800127081;
    public static final double TOP_2 = 0.5935306521207434;
    public static final double TOP_3 = 0.2889516814314052;
    public static final double TOP_4 = 0.09752252729105476;
    public static final double TOP_5 = 0.023566477352589706;
    public static final double TOP_6 = 0.0040769722594141055;
    public static final double TOP_7 = 0.0004885558649550849;
    public static final double TOP_8 = 3.7076644759746e-05;
    public static final double TOP_9 = 1.37729784453743e-06;
    public static final double BOTTOM_0 = 1.0;
    public static final double BOTTOM_1 = 2.3469475208282753;
    public static final double BOTTOM_2 = 2.5596544961251686;
    public static final double BOTTOM_3 = 1.7126999261609652;
    public static final double BOTTOM_4 = 0.780952365541633;
    public static final double BOTTOM_5 = 0.2544862918195722;
    public static final double BOTTOM_6 = 0.06029012208644067;
    public static final double BOTTOM_7 = 0.010312391295335049;
    public static final double BOTTOM_8 = 0.0012280803187490088;
    public static final double BOTTOM_9 = 9.2937366081146e-05;
    public static final double BOTTOM_10 = 3.45237371971581e-06;

    private Normal() {}

    public static double density(double x) {
        return PEAK * Math.exp(-0.5 * x * x);
    }

    public static double logDensity(double x) {
        return LOG_PEAK - 0.5 * x * x;
    }

    public static double cdf(double x) {
        return upperTail(-x);
    }

    public static double upperTail(double x) {
        double smaller = Math.exp(-0.5 * x * x) * scaledTail(Math.abs(x));
        return x >= 0 ? smaller : 1 - smaller;
    }

    public static double logCdf(double x) {
        return x <= 0 ? Math.log(scaledTail(-x)) - 0.5 * x * x : Math.log1p(-upperTail(x));
    }

    /** exp(x²/2)·Q(x), for x ≥ 0. It falls like φ(0)/x, so it never underflows. */
    public static double scaledTail(double x) {
        if (x > RATIO_LIMIT) {
            // Laplace's continued fraction for Mills's ratio.
            return PEAK / (x + 1 / (x + 2 / (x + 3 / (x + 4 / (x + 5 / (x + 6 / (x + 7 / x)))))));
        }
        double fifth = x * x * x * x * x;
        double top = TOP_0 + x * (TOP_1 + x * (TOP_2 + x * (TOP_3 + x * TOP_4)));
        top += fifth * (TOP_5 + x * (TOP_6 + x * (TOP_7 + x * (TOP_8 + x * TOP_9))));
        double bottom = BOTTOM_0 + x * (BOTTOM_1 + x * (BOTTOM_2 + x * (BOTTOM_3 + x * BOTTOM_4)));
        bottom +=
                fifth * (BOTTOM_5 + x * (BOTTOM_6 + x * (BOTTOM_7 + x * (BOTTOM_8 + x * (BOTTOM_9 + x * BOTTOM_10)))));
        return top / bottom;
    }

    /** The x with Φ(x) = p. */
    public static double quantile(double p) {
        if (p > 0.5) {
            return -quantile(1 - p);
        }
        if (p == 0) {
            return Double.NEGATIVE_INFINITY;
        }
        if (p > 1e-3) {
            return Math.sqrt(2) * Erf.erfInv(2 * p - 1);
        }
        // 2p − 1 loses p's digits here, so solve ln Φ(x) = ln p, which is concave, by Newton's method.
        double x = -Math.sqrt(-2 * Math.log(p));
        for (int step = 0; step < 8; step++) {
            x -= (logCdf(x) - Math.log(p)) * scaledTail(-x) / PEAK;
        }
        return x;
    }
}
