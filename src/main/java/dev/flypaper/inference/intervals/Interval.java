package dev.flypaper.inference.intervals;

import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import java.io.Serializable;
import java.util.List;

/** A confidence interval. Where it is undefined, its ends are NaN and a note says why. */
public record Interval(IntervalType method, double low, double high, List<Notice> notes) implements Serializable {
    static Interval undefined(IntervalType method, String reason) {
        return new Interval(method, Double.NaN, Double.NaN, List.of(NoticeCode.NO_INTERVAL.of(reason)));
    }
}
