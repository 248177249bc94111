package dev.flypaper.model;

import dev.flypaper.message.FitException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.Supplier;

/**
 * The outcome of one fit: of the sample, from one start, or of a replicate. NaN stands for what does not exist or is not
 * identified, and a replicate's term may be infinite.
 *
 * @param message why it failed or which constraint binds, else empty; equal causes get equal words, so they can be
 *     counted
 * @param values the terms, then in a replicate one statistic for each {@link TestResult#bootstrapped} test; empty on
 *     failure
 */
public record Estimate(FitStatus status, String message, double logLikelihood, int iterations, double[] values)
        implements Serializable {

    public static Estimate ok(double logLikelihood, double[] values) {
        return new Estimate(FitStatus.OK, "", logLikelihood, 0, values);
    }

    public static Estimate failed(String reason) {
        return new Estimate(FitStatus.FAILED, reason, Double.NaN, 0, new double[0]);
    }

    /** A resample's least-squares fit, which fails only if it identifies nothing. */
    public static Estimate partial(double logLikelihood, double[] values) {
        return Arrays.stream(values).allMatch(Double::isNaN)
                ? failed("the resample identifies no term")
                : ok(logLikelihood, values);
    }

    /** The outcome of a fit whose statistical failure is reported rather than thrown. */
    public static Estimate attempt(Supplier<Estimate> fit) {
        try {
            return fit.get();
        } catch (FitException e) {
            return failed(String.valueOf(e.getMessage()));
        }
    }

    public boolean usable() {
        return status != FitStatus.FAILED;
    }

    public Estimate withValues(double[] changed) {
        return new Estimate(status, message, logLikelihood, iterations, changed);
    }
}
