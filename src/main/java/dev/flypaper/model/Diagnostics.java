package dev.flypaper.model;

import dev.flypaper.message.Notice;
import dev.flypaper.numeric.Concat;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The tests, warnings, notes and plots of the full sample's fit.
 *
 * @param warnings whole sentences that a reader must see
 * @param notes by term: why a value or an error does not exist, or how to read it
 * @param rSquared NaN where the model has none
 */
public record Diagnostics(
        List<TestResult> tests, List<Notice> warnings, Map<String, Notice> notes, List<Curve> curves, double rSquared)
        implements Serializable {
    public Diagnostics(List<TestResult> tests, List<Notice> warnings, Map<String, Notice> notes, List<Curve> curves) {
        this(tests, warnings, notes, curves, Double.NaN);
    }

    public Diagnostics withRSquared(double value) {
        return new Diagnostics(tests, warnings, notes, curves, value);
    }

    public static final Diagnostics NONE = new Diagnostics(List.of(), List.of(), Map.of(), List.of());

    public static Diagnostics of(List<TestResult> tests, List<Notice> warnings) {
        return new Diagnostics(tests, warnings, Map.of(), List.of());
    }

    /** These, and then others, whose notes prevail. */
    public Diagnostics plus(Diagnostics other) {
        Map<String, Notice> all = new HashMap<>(notes);
        all.putAll(other.notes);
        return new Diagnostics(
                Concat.join(tests, other.tests),
                Concat.join(warnings, other.warnings),
                all,
                Concat.join(curves, other.curves),
                Double.isNaN(other.rSquared) ? rSquared : other.rSquared);
    }
}
