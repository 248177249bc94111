package dev.flypaper.engine;

import dev.flypaper.engine.backend.FitTask;
import dev.flypaper.job.Specification;
import dev.flypaper.message.Notice;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A specification after the full sample is fitted. It has either a fit or a failure.
 *
 * @param search its starts, if it is bound to a likelihood
 */
public record FittedSpecification(
        PreparedSpecification prepared,
        Optional<MultiStartResult> search,
        Optional<FullSampleFit<?>> fit,
        Optional<Notice> failure) {
    /** As binding left it. */
    static FittedSpecification unfitted(PreparedSpecification prepared) {
        return new FittedSpecification(prepared, Optional.empty(), Optional.empty(), prepared.failure());
    }

    /** Fits those that are bound, concluding each likelihood's search, which is given by its specification's id. */
    static List<FittedSpecification> fit(
            List<PreparedSpecification> all, Map<String, MultiStartResult> searches, Scheduler scheduler) {
        List<FitTask<?, FullSampleFit.Attempt>> tasks = new ArrayList<>();
        all.forEach(each ->
                each.bound().ifPresent(bound -> tasks.add(FullSampleFit.task(bound, searches.get(bound.id())))));
        scheduler.runner().platform().describeJobs("fitting the full sample");
        Iterator<FullSampleFit.Attempt> attempts = scheduler.run(tasks).iterator();
        return all.stream()
                .map(each -> each.bound()
                        .map(bound -> of(each, searches.get(bound.id()), attempts.next()))
                        .orElseGet(() -> unfitted(each)))
                .toList();
    }

    private static FittedSpecification of(
            PreparedSpecification prepared, @Nullable MultiStartResult search, FullSampleFit.Attempt attempt) {
        return new FittedSpecification(
                prepared,
                Optional.ofNullable(search),
                Optional.ofNullable(attempt.full()),
                Optional.ofNullable(attempt.failure()));
    }

    public String id() {
        return specification().id();
    }

    public Specification specification() {
        return prepared.specification();
    }
}
