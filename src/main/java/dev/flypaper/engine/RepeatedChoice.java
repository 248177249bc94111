package dev.flypaper.engine;

import dev.flypaper.engine.checkpoint.SavedFits;
import dev.flypaper.engine.summary.BootstrapSummary;
import dev.flypaper.engine.summary.TermSummarizer;
import dev.flypaper.inference.comparison.Selection;
import dev.flypaper.inference.intervals.Draws;
import dev.flypaper.inference.intervals.Interval;
import dev.flypaper.inference.intervals.IntervalCalculator;
import dev.flypaper.inference.intervals.IntervalType;
import dev.flypaper.job.BootstrapOptions;
import dev.flypaper.message.MessageText;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.ResamplingScheme;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.spark.SparkTaskRunner;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The choice among a group's specifications, repeated in each replicate that they share. Executors read the saved replicates a slice
 * at a time, so the driver gets three numbers for each replicate and followed term.
 *
 * @param terms those of the followed terms that some member has
 * @param slices empty where the replicates cannot repeat the choice
 */
record RepeatedChoice(
        List<SpecificationResult> members,
        List<String> terms,
        List<Selection.Candidate> candidates,
        List<Slice> slices) {
    private static final int VALUES_IN_A_SLICE = 1 << 21;

    /** @param outOfBag for each member, the sum of its replicates' scores, and how many have one */
    record Slice(Selection.Outcome outcome, double[][] outOfBag) implements Serializable {}

    private record Task(
            List<Selection.Candidate> candidates, List<SavedFits> replicates, Map<Integer, SavedFits> outOfBag)
            implements Serializable {
        Slice run() {
            int from = replicates.get(0).from();
            Selection selection = new Selection(candidates, replicates.get(0).size());
            double[][] scores = new double[candidates.size()][2];
            IntStream.range(0, candidates.size())
                    .forEach(k -> replicates.get(k).visit((fit, index) -> selection.add(k, index - from, fit)));
            outOfBag.forEach((k, saved) -> saved.visit((score, index) -> {
                if (!Double.isNaN(score.logLikelihood())) {
                    Matrices.addTo(scores[k], 1, new double[] {score.logLikelihood(), 1});
                }
            }));
            return new Slice(selection.finish(), scores);
        }
    }

    static RepeatedChoice of(
            SparkTaskRunner runner,
            List<SpecificationResult> members,
            List<String> followed,
            Map<String, SavedFits> outOfBag) {
        List<String> terms = followed.stream()
                .filter(term -> members.stream().anyMatch(each -> place(each, term) >= 0))
                .toList();
        List<Selection.Candidate> candidates =
                members.stream().map(each -> candidate(each, terms)).toList();
        List<Replicates> all = members.stream()
                .flatMap(each -> each.summary().stream())
                .map(BootstrapSummary::replicates)
                .toList();
        if (all.size() < members.size()
                || !bootstrap(members.get(0)).scheme().repeatsChoices()
                || (members.size() == 1 && terms.isEmpty())) {
            return new RepeatedChoice(members, terms, candidates, List.of());
        }
        int shared = all.stream().mapToInt(each -> each.saved().size()).min().orElse(0);
        boolean few = Replicates.areFew(all);
        int length = Math.max(
                1,
                Math.min(
                        VALUES_IN_A_SLICE / (1 + members.size() * terms.size()),
                        few ? shared : Math.max(256, shared / runner.cores() + 1)));
        List<Task> tasks = new ArrayList<>();
        for (int start = 0; start < shared; start += length) {
            int from = start;
            int to = Math.min(shared, start + length);
            Map<Integer, SavedFits> scores = new HashMap<>();
            IntStream.range(0, members.size())
                    .forEach(k -> Optional.ofNullable(
                                    outOfBag.get(members.get(k).id()))
                            .ifPresent(saved -> scores.put(k, saved.between(from, to))));
            tasks.add(new Task(
                    candidates,
                    all.stream().map(each -> each.saved().between(from, to)).toList(),
                    scores));
        }
        return new RepeatedChoice(
                members,
                terms,
                candidates,
                few
                        ? tasks.stream().map(Task::run).toList()
                        : runner.run(runner.deal(tasks, 4), Task::run, task -> {}));
    }

    private static BootstrapOptions bootstrap(SpecificationResult result) {
        return result.full().bound().bootstrap();
    }

    private static int place(SpecificationResult result, String term) {
        return result.full().bound().derived().positions().getOrDefault(term, -1);
    }

    private static Selection.Candidate candidate(SpecificationResult result, List<String> terms) {
        int[] places = terms.stream().mapToInt(term -> place(result, term)).toArray();
        return new Selection.Candidate(
                result.full().penalty(),
                places,
                Arrays.stream(places)
                        .mapToDouble(place -> place < 0
                                ? Double.NaN
                                : result.full().estimate().values()[place])
                        .toArray(),
                Arrays.stream(places)
                        .mapToDouble(place -> result.summary()
                                .filter(summary -> place >= 0)
                                .map(summary -> summary.terms().get(place).error())
                                .orElse(Double.NaN))
                        .toArray());
    }

    /** Among the replicates that some member could fit. */
    double wins(int member) {
        if (members.size() == 1) {
            return members.get(0).summary().isPresent()
                            && bootstrap(members.get(0)).scheme().repeatsChoices()
                    ? 1
                    : Double.NaN;
        }
        return slices.stream()
                        .mapToDouble(slice -> slice.outcome().wins()[member])
                        .sum()
                / decided();
    }

    private double decided() {
        return slices.stream()
                .mapToDouble(slice -> Matrices.sum(slice.outcome().wins()))
                .sum();
    }

    /** Over the replicates that have a score, unless most have none. */
    double outOfBag(int member) {
        double[] sums = slices.stream()
                .map(slice -> slice.outOfBag()[member])
                .reduce(new double[2], (some, more) -> Matrices.plus(some, 1, more));
        return sums[1] > decided() / 2 ? sums[0] / sums[1] : Double.NaN;
    }

    private Draws draws(Function<Selection.Outcome, double[][]> kind, int term) {
        return new Draws(slices.stream()
                .map(slice -> Draws.part(kind.apply(slice.outcome())[term]))
                .toList());
    }

    /** For each member, by the term's own name. They all share the draws of the largest t. */
    List<Map<String, Interval>> simultaneous() {
        List<Draws> largest = IntStream.range(0, slices.isEmpty() ? 0 : terms.size())
                .mapToObj(term -> draws(Selection.Outcome::largestT, term))
                .toList();
        return IntStream.range(0, members.size())
                .mapToObj(member -> simultaneous(member, largest))
                .toList();
    }

    private Map<String, Interval> simultaneous(int member, List<Draws> largest) {
        Map<String, Interval> intervals = new LinkedHashMap<>();
        Selection.Candidate own = candidates.get(member);
        for (int term = 0; term < largest.size(); term++) {
            if (own.places()[term] >= 0) {
                intervals.put(
                        members.get(member).full().bound().terms().get(own.places()[term]),
                        Interval.simultaneous(
                                own.estimates()[term],
                                own.errors()[term],
                                largest.get(term),
                                bootstrap(members.get(member)).level()));
            }
        }
        return intervals;
    }

    List<Group.Across> across(int best) {
        List<Group.Across> rows = new ArrayList<>();
        for (int i = 0;
                i < terms.size() && bootstrap(members.get(best)).scheme().repeatsChoices();
                i++) {
            int term = i;
            double median = Selection.median(candidates.stream()
                    .mapToDouble(each -> each.estimates()[term])
                    .toArray());
            rows.add(across(
                    best,
                    term,
                    Group.Summary.SELECTED,
                    candidates.get(best).estimates()[term],
                    draws(Selection.Outcome::selected, term)));
            rows.add(across(best, term, Group.Summary.MEDIAN, median, draws(Selection.Outcome::medians, term)));
        }
        return rows;
    }

    /** A term that any member withholds the errors of has none here either. */
    private Group.Across across(int best, int term, Group.Summary summary, double estimate, Draws draws) {
        boolean withheld = IntStream.range(0, members.size())
                .anyMatch(k -> candidates.get(k).places()[term] >= 0
                        && TermSummarizer.isWithheld(
                                members.get(k).full(), candidates.get(k).places()[term]));
        Interval interval = withheld
                ? Interval.undefined(IntervalType.PERCENTILE, TermSummarizer.WITHHELD)
                : new IntervalCalculator(estimate, Double.NaN, Double.NaN, draws, draws)
                        .of(
                                IntervalType.PERCENTILE,
                                bootstrap(members.get(best)).level());
        double error = withheld || !draws.varies() || Double.isNaN(estimate) ? Double.NaN : draws.deviation();
        return new Group.Across(members.get(best).id(), terms.get(term), summary, estimate, error, interval);
    }

    List<Notice> warnings() {
        ResamplingScheme scheme = bootstrap(members.get(0)).scheme();
        if (!scheme.repeatsChoices() && !terms.isEmpty()) {
            return List.of(NoticeCode.NOT_COMPARED.of("The " + scheme.label()
                    + " scheme cannot repeat the choice among specifications, so compare has no results. These can: "
                    + ResamplingScheme.labels(ResamplingScheme::repeatsChoices) + "."));
        }
        List<Notice> warnings = new ArrayList<>();
        for (int term = 0; term < terms.size(); term++) {
            long lacking =
                    (long) decided() - draws(Selection.Outcome::selected, term).total();
            if (lacking > 0) {
                warnings.add(NoticeCode.UNDEFINED_DRAWS.of("In " + MessageText.count(lacking, "replicate")
                        + " the winner has no value for " + terms.get(term)
                        + ". Its selected interval rests on the others, and may be too narrow."));
            }
        }
        return warnings;
    }
}
