package dev.flypaper.inference.intervals;

import java.io.Serializable;

/** A confidence interval. Where it is undefined, its ends are NaN and the note says why. */
public record Interval(IntervalType method, double low, double high, String note) implements Serializable {
    static Interval undefined(IntervalType method, String reason) {
        return new Interval(method, Double.NaN, Double.NaN, reason);
    }
}
