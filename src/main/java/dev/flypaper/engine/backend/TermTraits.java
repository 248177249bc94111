package dev.flypaper.engine.backend;

import dev.flypaper.inference.TermExpression;
import java.io.Serializable;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * What inference must know of a specification's terms, beside their values.
 *
 * @param sigmas the standard deviations, which get no p-value
 * @param ownDummies those that one cluster alone identifies
 * @param ofFactors those among them that come with a factor, of which a reader needs no warning
 * @param tests by name, formulas that are 0 under a null
 * @param ofModel the tests that the job did not ask for
 * @param averaged the expressions of the data whose means are terms
 */
public record TermTraits(
        BitSet sigmas,
        BitSet ownDummies,
        BitSet ofFactors,
        Map<String, List<TermExpression>> tests,
        Set<String> ofModel,
        List<String> averaged)
        implements Serializable {
    public TermTraits(BitSet sigmas, BitSet ownDummies, BitSet ofFactors) {
        this(sigmas, ownDummies, ofFactors, Map.of(), Set.of(), List.of());
    }

    /** With the job's tests, and then those of the model's that have other names. */
    public TermTraits with(
            Map<String, List<TermExpression>> ofJob, Map<String, List<String>> standing, List<String> means) {
        Map<String, List<TermExpression>> all = new LinkedHashMap<>(ofJob);
        standing.forEach((name, terms) ->
                all.putIfAbsent(name, terms.stream().map(TermExpression::of).toList()));
        return new TermTraits(
                sigmas,
                ownDummies,
                ofFactors,
                all,
                standing.keySet().stream()
                        .filter(name -> !ofJob.containsKey(name))
                        .collect(Collectors.toSet()),
                means);
    }
}
