package dev.flypaper.results;

import dev.flypaper.engine.FullSampleFit;
import dev.flypaper.engine.SpecificationState;
import dev.flypaper.inference.intervals.TermSummary;
import dev.flypaper.message.MessageText;
import dev.flypaper.message.Notice;
import dev.flypaper.model.FitStatus;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** All that is reported of one term. NaN stands for what does not exist, and the note says why. */
public record TermResult(
        String name, double estimate, double modelError, double robustError, TermSummary summary, String note) {
    /** The note on every term of a job that fits the sample only. */
    public static final String NO_REPLICATES = "no bootstrap replicates";

    /** None for a specification that failed. */
    public static List<TermResult> all(SpecificationState study) {
        return study.solution().stream()
                .flatMap(solution ->
                        IntStream.range(0, solution.binding().terms().size()).mapToObj(k -> of(study, solution, k)))
                .toList();
    }

    private static TermResult of(SpecificationState study, FullSampleFit<?> solution, int index) {
        String name = solution.binding().terms().get(index);
        double estimate = solution.estimate().values()[index];
        boolean exists = Double.isFinite(estimate);
        double model = exists ? solution.errors().model()[index] : Double.NaN;
        double robust = exists ? solution.errors().robust()[index] : Double.NaN;
        TermSummary summary = study.summary()
                .map(all -> all.terms().get(index))
                .orElseGet(
                        () -> TermSummary.none(study.specification().bootstrap().intervals(), NO_REPLICATES));
        String own = Optional.ofNullable(solution.fit().diagnostics().notes().get(name))
                .map(Notice::text)
                .orElse("");
        if (own.isEmpty() && !exists) {
            own = "undefined at the estimate";
        } else if (own.isEmpty() && Double.isNaN(model + robust)) {
            own = solution.estimate().status() == FitStatus.BOUNDARY
                    ? "no analytic error, as " + solution.estimate().message()
                    : solution.fit().freeParameters() == 0
                            ? "no analytic error, as every parameter is fixed"
                            : "no analytic error";
        }
        return new TermResult(name, estimate, model, robust, summary, MessageText.notes(own, summary.note()));
    }
}
