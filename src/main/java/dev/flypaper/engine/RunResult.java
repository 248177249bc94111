package dev.flypaper.engine;

import dev.flypaper.message.Notice;
import dev.flypaper.numeric.Concat;
import java.util.List;

/**
 * All that a run found, from which its tables are made.
 *
 * @param notices about the job and the data as a whole
 * @param computed how many replicates were not saved already
 */
public record RunResult(
        List<SpecificationResult> specifications, List<Group> groups, List<Notice> notices, long computed) {
    static RunResult of(
            PreparedJob job,
            List<SpecificationResult> specifications,
            List<Group> groups,
            List<Notice> ofSavedWork,
            long computed) {
        return new RunResult(
                specifications,
                groups,
                Concat.join(job.notices(), ofSavedWork, RunWarnings.ofSamples(specifications)),
                computed);
    }

    /** What is known before anything is fitted. */
    public static RunResult unfitted(PreparedJob job) {
        return of(
                job,
                job.specifications().stream().map(SpecificationResult::unfitted).toList(),
                List.of(),
                List.of(),
                0);
    }
}
