package dev.flypaper.optimize;

import dev.flypaper.numeric.Cholesky;
import dev.flypaper.numeric.Matrices;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * BFGS from the maximum of a similar function, whose Hessian is the identity in these coordinates, so that lengths
 * are standard errors. It takes full quasi-Newton steps from gradients alone, and gives up when they stop shrinking.
 *
 * <p>The caller supplies each gradient, so that it can serve many searches in one pass over the data.
 */
public final class WarmStartBfgs {
    /** Every fit ends within this many standard errors of its maximum. */
    private static final double PROMISED = 1e-4;
    /** The remaining distance is an extrapolation, so it must be this many times smaller than promised. */
    private static final double MARGIN = 3;
    /** After a longer first step, the next gradient is never the last. */
    private static final double VALUE_NEEDED_WITHIN = 0.008;

    /** An exact gradient that proves not to be the last costs three rough ones, so the next ratio is taken to be this much worse than the last. */
    private static final double CAUTION = 1.25;

    private static final int MOST_STEPS = 25;

    /** One pair of steps may shrink by more than the next will, so the first is taken to have shrunk by no more than this. */
    private static final double FIRST_RATIO = 0.05;

    /** Of the function itself at the start, if that is known. */
    private final @Nullable Cholesky hessian;

    /** The inverse Hessian is the first one plus these, which cost far less to apply than a matrix. */
    private final List<BfgsUpdate> updates = new ArrayList<>();

    private double[] point;
    private int steps;
    private double[] lastStep = new double[0];
    private double[] lastGradient = new double[0];
    private double lastLength = Double.POSITIVE_INFINITY;
    private double lastRatio;
    private double value = Double.NaN;
    private boolean running = true;
    private boolean converged;

    public WarmStartBfgs(int size) {
        point = new double[size];
        hessian = null;
    }

    /** From a point near the maximum, where the negative Hessian is about known. */
    public WarmStartBfgs(double[] start, Cholesky hessian) {
        point = start;
        this.hessian = hessian;
    }

    public boolean hasOwnHessian() {
        return hessian != null;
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

    /** Whether the next gradient may be the last. If not, it may be rough, and needs no value. */
    public boolean needsValue() {
        if (hessian != null) {
            return true;
        }
        return steps < 2
                ? lastLength < VALUE_NEEDED_WITHIN
                : leavesLittle(lastLength * CAUTION * lastRatio, CAUTION * lastRatio) || lastLength < 1e-6;
    }

    /** Steps that shrink by a ratio ρ leave ρ/(1 − ρ) of the last one still to go. */
    private static boolean leavesLittle(double length, double ratio) {
        return ratio < 0.8 && MARGIN * length * ratio / (1 - ratio) < PROMISED;
    }

    public double value() {
        return value;
    }

    public int iterations() {
        return steps;
    }

    /** Takes the gradient at {@link #point}, and the value there if {@link #needsValue}. */
    public void advance(double valueHere, double[] gradient) {
        double[] fall = Matrices.plus(lastGradient, -1, gradient);
        if (Matrices.dot(lastStep, fall) > 0) {
            updates.add(BfgsUpdate.ofInverse(lastStep, fall, solve(fall)));
        }
        double[] step = solve(gradient);
        double length = Math.sqrt(Matrices.dot(step, step));
        double ratio = length == 0 ? 0 : length / lastLength;
        double worst = Math.max(ratio, steps == 1 ? FIRST_RATIO : lastRatio);
        converged = needsValue() && (length < 1e-9 || (steps > 0 && leavesLittle(length, worst)));
        if (!converged && (!(ratio < 1) || steps == MOST_STEPS || !(Matrices.dot(step, gradient) >= 0))) {
            running = false;
            return;
        }
        point = Matrices.plus(point, 1, step);
        value = valueHere + 0.5 * Matrices.dot(gradient, step);
        steps++;
        lastStep = step;
        running = !converged;
        lastGradient = gradient;
        lastLength = length;
        lastRatio = ratio;
    }

    private double[] solve(double[] vector) {
        double[] product = hessian == null ? vector.clone() : hessian.solve(vector);
        updates.forEach(update -> update.addProduct(vector, product));
        return product;
    }
}
