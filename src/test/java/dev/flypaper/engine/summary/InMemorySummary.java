package dev.flypaper.engine.summary;

import dev.flypaper.engine.FullSampleFit;
import dev.flypaper.engine.Replicates;
import java.util.List;

/** The summary of replicates that were never saved. */
public final class InMemorySummary {
    private InMemorySummary() {}

    public static BootstrapSummary of(FullSampleFit<?> full, List<Replicates.Replicate> replicates) {
        Summarizer.Output output = Summarizer.summarize(
                DrawColumns.of(full, replicates.size(), replicates::forEach), TermSummarizer.of(full, 0));
        return new BootstrapSummary(new Replicates(full, null), output.statistics(), output.terms());
    }
}
