package dev.flypaper.optimize;

import dev.flypaper.numeric.Matrices;
import java.util.ArrayList;
import java.util.List;

/**
 * Climbs from the maximum of a similar function, whose Hessian is the identity in these coordinates, so that lengths
 * are standard errors. It takes full quasi-Newton steps from gradients alone, and gives up when they stop shrinking.
 *
 * <p>The caller supplies each gradient, so that it can evaluate many climbs in one pass over the data.
 */
public final class WarmStartBfgs {
    /** Every fit ends within this many standard errors of its maximum. */
    private static final double PROMISED = 1e-4;
    /** The remaining distance is an extrapolation, so it must be this many times smaller than promised. */
    private static final double MARGIN = 3;
    /** After a longer step, the next gradient is never the last, so its value is not needed. */
    private static final double VALUE_NEEDED_WITHIN = 0.008;

    private static final int MOST_STEPS = 25;

    private final List<double[]> steps = new ArrayList<>();
    private final List<double[]> falls = new ArrayList<>();
    private double[] point;
    private double[] lastGradient = new double[0];
    private double lastLength = Double.POSITIVE_INFINITY;
    private double lastRatio;
    private double value = Double.NaN;
    private boolean running = true;
    private boolean converged;

    public WarmStartBfgs(int size) {
        point = new double[size];
    }

    /** Where the next gradient is wanted, or the maximum once it has converged. */
    public double[] point() {
        return point;
    }

    public boolean running() {
        return running;
    }

    public boolean converged() {
        return converged;
    }

    public boolean needsValue() {
        return lastLength < VALUE_NEEDED_WITHIN;
    }

    public double value() {
        return value;
    }

    public int iterations() {
        return steps.size();
    }

    /** Takes the gradient at {@link #point}, and the value there if {@link #needsValue}. */
    public void advance(double valueHere, double[] gradient) {
        if (!steps.isEmpty()) {
            falls.add(Matrices.plus(lastGradient, -1, gradient));
        }
        double[] step = twoLoop(gradient);
        double length = Math.sqrt(Matrices.dot(step, step));
        double ratio = length == 0 ? 0 : length / lastLength;
        // Steps that shrink by a ratio ρ leave ρ/(1 − ρ) of the last one still to go.
        double worst = Math.max(ratio, lastRatio);
        converged =
                needsValue() && (length < 1e-9 || (worst < 0.8 && MARGIN * length * worst / (1 - worst) < PROMISED));
        if (!converged && (!(ratio < 1) || steps.size() == MOST_STEPS || !(Matrices.dot(step, gradient) >= 0))) {
            running = false;
            return;
        }
        point = Matrices.plus(point, 1, step);
        value = valueHere + 0.5 * Matrices.dot(gradient, step);
        steps.add(step);
        running = !converged;
        lastGradient = gradient;
        lastLength = length;
        lastRatio = ratio;
    }

    /** The BFGS step, by Nocedal's two-loop recursion. */
    private double[] twoLoop(double[] gradient) {
        double[] step = gradient.clone();
        double[] curvatures = new double[falls.size()];
        double[] shares = new double[falls.size()];
        for (int k = falls.size() - 1; k >= 0; k--) {
            curvatures[k] = Matrices.dot(steps.get(k), falls.get(k));
            if (curvatures[k] > 0) {
                shares[k] = Matrices.dot(steps.get(k), step) / curvatures[k];
                Matrices.addTo(step, -shares[k], falls.get(k));
            }
        }
        for (int k = 0; k < falls.size(); k++) {
            if (curvatures[k] > 0) {
                Matrices.addTo(step, shares[k] - Matrices.dot(falls.get(k), step) / curvatures[k], steps.get(k));
            }
        }
        return step;
    }
}
