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
 */
public record Diagnostics(List<TestResult> tests, List<Notice> warnings, Map<String, Notice> notes, List<Curve> curves)
        implements Serializable {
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
                Concat.join(curves, other.curves));
    }
}
