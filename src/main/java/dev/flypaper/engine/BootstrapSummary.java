package dev.flypaper.engine;

import dev.flypaper.inference.intervals.TermSummary;
import java.util.List;

/** What a specification's replicates say, term by term and as a whole. */
public record BootstrapSummary(ReplicateStatistics tally, List<TermSummary> terms) {}
