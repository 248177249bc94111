package dev.flypaper.engine;

import dev.flypaper.inference.TermSummary;
import java.util.List;

/** What a specification's replicates say, term by term and as a whole. */
public record Summary(Tally tally, List<TermSummary> terms) {}
