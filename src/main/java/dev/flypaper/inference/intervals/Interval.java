package dev.flypaper.inference.intervals;

import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.TestResult;
import dev.flypaper.numeric.Concat;
import java.io.Serializable;
import java.util.List;
import org.apache.commons.math3.distribution.TDistribution;

/**
 * A confidence interval. Where an end is undefined or unbounded it is NaN, and a note says why.
 *
 * @param pValue of 0, by the same method
 */
public record Interval(IntervalType method, double low, double high, double pValue, List<Notice> notes)
        implements Serializable {
    static Interval undefined(IntervalType method, String reason) {
        return undefined(method, NoticeCode.NO_INTERVAL.of(reason));
    }

    public static Interval undefined(IntervalType method, Notice reason) {
        return new Interval(method, Double.NaN, Double.NaN, Double.NaN, List.of(reason));
    }

    /** From ends that may be infinite. */
    static Interval between(IntervalType method, double low, double high, double pValue, List<Notice> notes) {
        boolean bounded = Double.isFinite(low) && Double.isFinite(high);
        return new Interval(
                method,
                Double.isFinite(low) ? low : Double.NaN,
                Double.isFinite(high) ? high : Double.NaN,
                pValue,
                bounded ? notes : Concat.join(List.of(NoticeCode.UNBOUNDED.of("unbounded")), notes));
    }

    /** The estimate ± a quantile of Student's t times its error. */
    public static Interval student(double estimate, double error, double degrees, double level) {
        if (!(error > 0 && degrees > 0 && Double.isFinite(estimate))) {
            return undefined(IntervalType.T, "the replicates do not vary");
        }
        double reach = error * new TDistribution(null, degrees, 1e-12).inverseCumulativeProbability((1 + level) / 2);
        return new Interval(
                IntervalType.T,
                estimate - reach,
                estimate + reach,
                TestResult.tailOfF(Math.pow(estimate / error, 2), 1, degrees),
                List.of());
    }

    /** The estimate ± c errors, where c is a quantile of each replicate's largest |t| over a group. */
    public static Interval simultaneous(double estimate, double error, Draws largest, double level) {
        if (!(error > 0) || largest.total() < 2) {
            return undefined(IntervalType.SIMULTANEOUS, "the term has no standard error");
        }
        double reach = error * largest.quantile(level);
        return between(
                IntervalType.SIMULTANEOUS,
                estimate - reach,
                estimate + reach,
                1 - largest.probability(Math.abs(estimate) / error),
                List.of());
    }

    /** This one, standing in for a method that does not apply to its term. */
    public Interval inPlaceOf(IntervalType wanted) {
        return new Interval(
                wanted,
                low,
                high,
                pValue,
                Concat.join(
                        List.of(NoticeCode.OTHER_INTERVAL.of(
                                "the interval is " + method.label() + ", not " + wanted.label())),
                        notes));
    }
}
