package dev.flypaper.engine.summary;

import dev.flypaper.engine.Replicates;
import dev.flypaper.inference.intervals.TermSummary;
import java.util.List;

/** A specification's saved replicates, and what they say as a whole and term by term. */
public record BootstrapSummary(Replicates replicates, ReplicateStatistics statistics, List<TermSummary> terms) {}
