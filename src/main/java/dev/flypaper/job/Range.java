package dev.flypaper.job;

import dev.flypaper.model.Settings;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Evenly spaced values, from a {@code { from, to, steps }} block. An end that is left out is NaN.
 */
public record Range(double from, double to, int steps) implements Serializable {
    static final List<String> KEYS = List.of("from", "to", "steps");

    /** Reads a range whose three keys are all required. */
    static Range read(Settings block) {
        KEYS.forEach(block::text);
        return read(block, 0);
    }

    static Range read(Settings block, int defaultSteps) {
        block.allow(KEYS.toArray(String[]::new));
        Range range = new Range(block.number("from", Double.NaN), block.number("to", Double.NaN), (int)
                block.whole("steps", defaultSteps, 1, Integer.MAX_VALUE));
        if (range.steps == 1 ? range.from != range.to : range.from == range.to) {
            throw block.fault("steps", "is " + range.steps + ", but must be 1 exactly when from and to are equal.");
        }
        return range;
    }

    /** With any end that was left out set to one of these. */
    public Range orElse(double low, double high) {
        return new Range(Double.isNaN(from) ? low : from, Double.isNaN(to) ? high : to, steps);
    }

    /** A value, from 0. Rounding at the range's 13th digit gives 0.3 and 0, not 0.30000000000000004 and 1e-17. */
    public double value(int step) {
        if (step == 0 || step == steps - 1) {
            return step == 0 ? from : to;
        }
        int digits = 12 - (int) Math.floor(Math.log10(Math.max(Math.abs(from), Math.abs(to))));
        return BigDecimal.valueOf(from + (to - from) * step / (steps - 1))
                .setScale(digits, RoundingMode.HALF_EVEN)
                .doubleValue();
    }

    public double[] values() {
        return IntStream.range(0, steps).mapToDouble(this::value).toArray();
    }
}
