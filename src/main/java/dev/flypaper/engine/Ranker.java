package dev.flypaper.engine;

import dev.flypaper.engine.checkpoint.SavedFits;
import dev.flypaper.engine.summary.BootstrapSummary;
import dev.flypaper.inference.comparison.Comparability;
import dev.flypaper.inference.comparison.VuongTest;
import dev.flypaper.inference.intervals.Interval;
import dev.flypaper.job.Job;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Sorts a run's specifications into groups, and ranks each. */
final class Ranker {
    private final PreparedJob job;
    private final Scheduler scheduler;

    /** What must be said of a specification's place, by its id. */
    private final Map<String, List<Notice>> notices = new HashMap<>();

    Ranker(PreparedJob job, Scheduler scheduler) {
        this.job = job;
        this.scheduler = scheduler;
    }

    List<Notice> notices(String id) {
        return notices.getOrDefault(id, List.of());
    }

    List<Group> rank(List<SpecificationResult> results) {
        Map<Comparability, List<SpecificationResult>> sorted = results.stream()
                .filter(Ranker::hasLikelihood)
                .collect(Collectors.groupingBy(
                        each -> each.fitted().prepared().comparability(), LinkedHashMap::new, Collectors.toList()));
        explainOutsiders(results, sorted.values());
        Map<String, SavedFits> outOfBag = outOfBag(sorted.values());
        List<Group> groups = new ArrayList<>();
        sorted.values().forEach(members -> groups.add(rank(groups.size() + 1, members, outOfBag)));
        return groups;
    }

    private static boolean hasLikelihood(SpecificationResult result) {
        return result.fitted()
                .fit()
                .filter(full -> Double.isFinite(full.criterion()))
                .isPresent();
    }

    /** The first of the largest groups is the one that the others are outside of. */
    private void explainOutsiders(List<SpecificationResult> results, Collection<List<SpecificationResult>> groups) {
        List<SpecificationResult> main = groups.stream()
                .reduce((some, other) -> other.size() > some.size() ? other : some)
                .orElse(List.of());
        for (SpecificationResult each : results) {
            if (main.isEmpty()
                    && !job.job().compared().isEmpty()
                    && each.fitted().fit().isPresent()) {
                tell(
                        each,
                        NoticeCode.NOT_COMPARED.of(
                                "compare follows terms through a ranking of likelihoods, but this model has none."));
            } else if (!main.isEmpty() && each.fitted().fit().isPresent()) {
                Comparability own = each.fitted().prepared().comparability();
                Comparability theirs = main.get(0).fitted().prepared().comparability();
                if (!hasLikelihood(each) || !own.equals(theirs)) {
                    tell(
                            each,
                            NoticeCode.NOT_COMPARABLE.of("Not ranked with '"
                                    + main.get(0).id() + "', because "
                                    + (hasLikelihood(each) ? own.difference(theirs) : "it has no likelihood") + "."));
                }
            }
        }
    }

    private void tell(SpecificationResult result, Notice notice) {
        notices.computeIfAbsent(result.id(), id -> new ArrayList<>()).add(notice);
    }

    /** A specification with no rival needs none. */
    private Map<String, SavedFits> outOfBag(Collection<List<SpecificationResult>> groups) {
        List<FitSequence<?>> sequences = groups.stream()
                .filter(members -> members.size() > 1)
                .flatMap(List::stream)
                .filter(each -> each.full().bound().bootstrap().scheme().leavesRowsOut())
                .flatMap(each -> each.summary().stream())
                .map(BootstrapSummary::replicates)
                .<FitSequence<?>>map(
                        each -> OutOfBag.sequence(each.full(), each.saved(), job.mode() == Job.Mode.PARTITIONED))
                .toList();
        Iterator<SavedFits> saved =
                scheduler.complete("out-of-bag scores", sequences).iterator();
        return sequences.stream().collect(Collectors.toMap(each -> each.bound().id(), each -> saved.next()));
    }

    private Group rank(int number, List<SpecificationResult> members, Map<String, SavedFits> outOfBag) {
        List<FullSampleFit<?>> fits = members.stream()
                .<FullSampleFit<?>>map(SpecificationResult::full)
                .toList();
        FullSampleFit<?> best = Collections.min(fits, Comparator.comparingDouble(FullSampleFit::criterion));
        scheduler.runner().platform().describeJobs("comparing specifications");
        List<VuongTest> tests = new RowComparison(job.backend()).against(best, fits);
        RepeatedChoice choice =
                RepeatedChoice.of(scheduler.runner(), members, job.job().compared(), outOfBag);
        int first = IntStream.range(0, fits.size())
                .filter(k -> members.get(k).id().equals(best.bound().id()))
                .findFirst()
                .orElseThrow();
        choice.warnings().forEach(notice -> tell(members.get(first), notice));
        List<Map<String, Interval>> simultaneous = choice.simultaneous();
        List<Group.Member> ranked = IntStream.range(0, fits.size())
                .mapToObj(k -> new Group.Member(
                        members.get(k).id(),
                        fits.get(k).penalty(),
                        fits.get(k).criterion() - best.criterion(),
                        tests.get(k),
                        choice.wins(k),
                        choice.outOfBag(k),
                        simultaneous.get(k)))
                .toList();
        return new Group(number, ranked, choice.across(first));
    }
}
