package dev.flypaper.engine.backend;

import dev.flypaper.inference.TermExpression;
import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import java.util.Map;

/**
 * What inference must know of a specification's terms, beside their values.
 *
 * @param sigmas the standard deviations, which get no p-value
 * @param ownDummies those that one cluster alone identifies
 * @param ofFactors those among them that come with a factor, of which a reader needs no warning
 * @param tests by name, the job's formulas that are 0 under a null
 */
public record TermTraits(BitSet sigmas, BitSet ownDummies, BitSet ofFactors, Map<String, List<TermExpression>> tests)
        implements Serializable {}
