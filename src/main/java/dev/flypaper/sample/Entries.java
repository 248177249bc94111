package dev.flypaper.sample;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How a specification's regressors are made up, beyond being numbers or factors.
 *
 * @param interactions the entries that multiply a factor
 * @param inputs for each regressor, the data's columns that it reads, in order
 * @param factorColumns the numeric columns that a factor is also made of, which have no marginal effect of their own
 * @param omitted the design's columns that are redundant, and so are left out
 */
public record Entries(
        Map<String, Interaction> interactions,
        Map<String, List<String>> inputs,
        Set<String> factorColumns,
        Set<String> omitted)
        implements Serializable {
    public static final Entries PLAIN = new Entries(Map.of(), Map.of(), Set.of(), Set.of());

    /**
     * A product of factors, and perhaps of a number.
     *
     * @param around the entry's text before, between and after its factors
     * @param withBase the factors whose base levels get columns too
     */
    public record Interaction(
            List<String> factors,
            List<String> around,
            @Nullable String number,
            Set<String> withBase) implements Serializable {}
}
