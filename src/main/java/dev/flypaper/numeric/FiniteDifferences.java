package dev.flypaper.numeric;

import java.util.Arrays;
import java.util.function.DoubleFunction;

/** Derivatives by central differences, which become one-sided where a function ends. */
public final class FiniteDifferences {
    private FiniteDifferences() {}

    /** From the values a step above a point, at it, and a step below. A value that is not finite does not exist. */
    public static double derivative(double above, double here, double below, double step) {
        return Double.isFinite(above - below)
                ? (above - below) / (2 * step)
                : (Double.isFinite(above) ? above - here : here - below) / step;
    }

    public static double[] derivative(double[] above, double[] here, double[] below, double step) {
        double[] derivative = new double[above.length];
        Arrays.setAll(derivative, j -> derivative(above[j], here[j], below[j], step));
        return derivative;
    }

    /** The derivative at 0 of a function that must exist on both sides, or else NaN. */
    public static double[] central(DoubleFunction<double[]> function, double step) {
        double[] above = function.apply(step);
        return derivative(above, Matrices.filled(above.length, Double.NaN), function.apply(-step), step);
    }
}
