package dev.flypaper.model.kinked;

import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** E₁, E₂ and E₃, where E_n(x) = Σ xᵏ/(k + n)!. So E₁(x) = (eˣ − 1)/x, and E₂(x) = (E₁(x) − 1)/x. It is rewritten for each x. */
final class Exponentials {
    /** E₃ comes from its series where |x| is less than this. */
    static final double SERIES_LIMIT = 0.25;

    /** 1/3! to 1/14!, which suffice there. */
    private static final double[] SERIES = IntStream.rangeClosed(3, 14)
            .mapToDouble(n -> 1.0 / LongStream.rangeClosed(1, n).reduce(1, (a, b) -> a * b))
            .toArray();

    double exponential;
    double first;
    double second;
    double third;

    Exponentials at(double x) {
        if (Math.abs(x) < SERIES_LIMIT) {
            // Estrin's scheme, whose three groups do not wait for one another as the steps of Horner's do.
            double square = x * x;
            double fourth = square * square;
            third = cubic(0, x, square) + fourth * (cubic(4, x, square) + fourth * cubic(8, x, square));
            second = 0.5 + x * third;
            first = 1 + x * second;
            exponential = 1 + x * first;
        } else {
            exponential = Math.exp(x);
            first = (exponential - 1) / x;
            second = (first - 1) / x;
            third = (second - 0.5) / x;
        }
        return this;
    }

    /** Of the series for E₃. */
    static double coefficient(int power) {
        return SERIES[power];
    }

    /** How many terms of that series count, where |x| is at most this. */
    static int termsFor(double size) {
        int terms = 1;
        for (double power = size; terms < SERIES.length && power * SERIES[terms] > 1e-17; power *= size) {
            terms++;
        }
        return terms;
    }

    private static double cubic(int from, double x, double square) {
        return SERIES[from] + x * SERIES[from + 1] + square * (SERIES[from + 2] + x * SERIES[from + 3]);
    }

    /** The d at which d·E₁(rate·d) is a given value, which is infinite where none is. */
    static double inverse(double rate, double value) {
        double sum = 1 + rate * value;
        if (sum <= 0) {
            return value * Double.POSITIVE_INFINITY;
        }
        // This is as exact as Math.log1p, which on Java 17 is a slow native call.
        return sum == 1 ? value : value * Math.log(sum) / (sum - 1);
    }
}
