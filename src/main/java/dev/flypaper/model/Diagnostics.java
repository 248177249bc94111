package dev.flypaper.model;

import dev.flypaper.message.Notice;
import java.io.Serializable;
import java.util.List;
import java.util.Map;

/**
 * What a fit of the full sample has to say beside its numbers.
 *
 * @param warnings whole sentences that a reader must see
 * @param notes by term: why a value or an error does not exist, or how to read it
 */
public record Diagnostics(List<TestResult> tests, List<Notice> warnings, Map<String, Notice> notes, List<Curve> curves)
        implements Serializable {
    public static final Diagnostics NONE = new Diagnostics(List.of(), List.of(), Map.of(), List.of());
}
