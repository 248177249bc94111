package dev.flypaper.engine;

import dev.flypaper.engine.summary.BootstrapSummary;
import dev.flypaper.message.Notice;
import dev.flypaper.numeric.Concat;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * All that a run found for one specification.
 *
 * @param summary present when it was fitted and the job asks for replicates
 * @param notices of every phase and of its model
 */
public record SpecificationResult(
        FittedSpecification fitted,
        List<ProfileLikelihood> profiles,
        Optional<BootstrapSummary> summary,
        List<Notice> notices) {
    static SpecificationResult of(ProfiledSpecification profiled, Optional<BootstrapSummary> summary) {
        FittedSpecification fitted = profiled.fitted();
        List<Notice> notices = new ArrayList<>();
        fitted.failure().ifPresent(failure -> notices.add(failure.code().of("Not fitted: " + failure.text())));
        fitted.fit().ifPresent(full -> notices.addAll(full.fit().diagnostics().warnings()));
        notices.addAll(fitted.prepared().notices());
        notices.addAll(RunWarnings.ofSurfaces(profiled));
        fitted.fit()
                .ifPresent(full ->
                        notices.addAll(RunWarnings.of(full, !profiled.profiles().isEmpty(), summary)));
        notices.sort(Comparator.comparing(notice -> notice.code().level()));
        List<Notice> distinct = notices.stream().distinct().toList();
        return new SpecificationResult(fitted, profiled.profiles(), summary, distinct);
    }

    /** What is known before anything is fitted. */
    public static SpecificationResult unfitted(PreparedSpecification prepared) {
        return of(new ProfiledSpecification(FittedSpecification.unfitted(prepared), List.of()), Optional.empty());
    }

    public String id() {
        return fitted.id();
    }

    /** Its fit to the full sample, which it must have. */
    FullSampleFit<?> full() {
        return fitted.fit().orElseThrow();
    }

    SpecificationResult with(List<Notice> more) {
        return new SpecificationResult(fitted, profiles, summary, Concat.join(notices, more));
    }
}
