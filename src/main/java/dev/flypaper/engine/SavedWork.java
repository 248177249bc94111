package dev.flypaper.engine;

import dev.flypaper.api.InputException;
import dev.flypaper.engine.checkpoint.CheckpointIndex;
import dev.flypaper.engine.checkpoint.CheckpointStore;
import dev.flypaper.engine.checkpoint.Provenance;
import dev.flypaper.engine.checkpoint.SavedFits;
import dev.flypaper.message.MessageText;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.Estimator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.apache.commons.lang3.math.IEEE754rUtils;

/**
 * Decides which of a store's saved fits belong to this run. Each specification's are tied to its job, its data and its
 * full-sample fit by a {@link Provenance}, and the run is refused where one of those differs. Fits that are merely out of
 * date are computed again. Where the provenance cannot vouch for them, as for a user's code or a store of the first
 * release, a few are {@link SpotCheck spot-checked}.
 */
public final class SavedWork {

    private static final String CHANGED_MODEL =
            "the job now needs something that they do not hold, or a model's terms or its search have changed";
    private static final String CHANGED_CODE = "the likelihood's code has changed since they were saved";

    private final Scheduler scheduler;
    private final CheckpointIndex index;
    private final Map<String, Provenance> current;
    private final Map<String, Provenance> earlier;
    private final boolean mayDiscard;
    private final boolean sameFormulas;
    /** Why all of a specification's saved work must go, by its id. */
    private final Map<String, String> outdated = new HashMap<>();

    private final Set<String> screened = new HashSet<>();
    /** How many saved fits are computed again, by reason. */
    private final Map<String, Long> recomputed = new TreeMap<>();

    /**
     * What a run brings to a store.
     *
     * @param current each specification's job, data and code
     * @param reported the fits in the folder's tables, which serve where the store has no provenance
     * @param mayDiscard whether work that belongs elsewhere is replaced, and not refused
     * @param sameFormulas whether the job that last used the folder had the same derived terms
     */
    public record Claim(
            CheckpointStore store,
            Map<String, Provenance> current,
            Supplier<Map<String, Provenance>> reported,
            boolean mayDiscard,
            boolean sameFormulas) {}

    SavedWork(Scheduler scheduler, Claim claim) {
        this.scheduler = scheduler;
        index = scheduler.index();
        current = claim.current();
        mayDiscard = claim.mayDiscard();
        sameFormulas = claim.sameFormulas();
        Map<String, Provenance> recorded = index.store().readProvenance();
        Map<String, Provenance> known = recorded.isEmpty() ? claim.reported().get() : recorded;
        if (known.isEmpty() && index.keys().isEmpty()) {
            index.store().writeProvenance(current);
            known = current;
        } else if (recorded.isEmpty()) {
            count(
                    "they failed in the first release, which also counted a lost level or an exception as a failure",
                    index.discardIf(fit -> !fit.usable()));
        }
        earlier = known;
        current.forEach(this::compareInputs);
    }

    private void compareInputs(String id, Provenance now) {
        Provenance before = earlier(id);
        if (before.job().isEmpty()) {
            if (mayDiscard && !now.code().isEmpty()) {
                outdated.put(id, "the code that gave them is not on record");
            }
        } else if (!before.job().equals(now.job())) {
            refuse(id, "its keys differ once the grid is applied, as when two axes swap places");
        } else if (!before.data().equals(now.data())) {
            refuse(id, "its data's fingerprint was " + before.data() + " and is now " + now.data());
        } else if (!before.code().equals(now.code())) {
            outdated.put(id, CHANGED_CODE);
        }
    }

    /** Discards the saved starts or surface points of any of these sequences that would not be the same if computed now. */
    void screen(List<FitSequence<?>> sequences) {
        List<FitSequence<?>> doubtful = new ArrayList<>();
        for (FitSequence<?> sequence : sequences) {
            if (screened.add(sequence.key()) && !discardIfOutdated(sequence) && isDoubtful(sequence)) {
                doubtful.add(sequence);
            }
        }
        Iterator<SpotCheck> checks =
                SpotCheck.of(doubtful, sequence -> new double[0], scheduler).iterator();
        doubtful.forEach(sequence -> discardUnlessPassed(sequence, checks.next()));
    }

    /** Compares the final fits, and the replicates where need be, with those that were saved. It removes nothing yet. */
    void verify(List<FittedSpecification> fitted, List<FitSequence<?>> replicates) {
        Map<String, double[]> errors = new HashMap<>();
        for (FittedSpecification each : fitted) {
            each.fit().ifPresent(full -> {
                errors.put(each.id(), largerErrors(full));
                compareFit(full);
                carryOver(full);
            });
            if (each.fit().isEmpty()
                    && !earlier(each.id()).code().isEmpty()
                    && !earlier(each.id()).parameters().isEmpty()) {
                refuse(each.id(), "it was fitted then, and cannot be now");
            }
        }
        List<FitSequence<?>> doubtful =
                replicates.stream().filter(this::isDoubtful).toList();
        Iterator<SpotCheck> checks = SpotCheck.of(
                        doubtful,
                        sequence -> Objects.requireNonNull(
                                errors.get(sequence.bound().id())),
                        scheduler)
                .iterator();
        for (FitSequence<?> sequence : doubtful) {
            SpotCheck check = checks.next();
            if (check.mostDiffer()) {
                refuse(sequence.bound().id(), "its saved replicates are not those that it gives now");
            }
            if (!discardIfOutdated(sequence)) {
                discardUnlessPassed(sequence, check);
            }
        }
        for (FitSequence<?> sequence : replicates) {
            screened.addAll(List.of(sequence.key(), OutOfBag.key(sequence.key())));
            discardIfOutdated(sequence);
        }
        // A key holds the terms, the starts and the revision, so a change in any of them leaves the old fits unclaimed.
        String reason = outdated.containsValue(CHANGED_CODE) ? CHANGED_CODE : CHANGED_MODEL;
        index.keys().stream().filter(key -> !screened.contains(key)).forEach(key -> count(reason, index.discard(key)));
    }

    /** Copies any replicates that were saved for other derived terms or intervals. */
    private void carryOver(FullSampleFit<?> full) {
        Provenance before = earlier(full.bound().id());
        boolean same = before.job().isEmpty()
                ? sameFormulas
                : before.formulas().equals(full.bound().derived().describe());
        for (ReplicateLayout layout : ReplicateLayout.sources(full.bound(), before, same)) {
            String key = layout.key(full);
            List<SavedFits> files = index.present(key, Integer.MAX_VALUE).stream()
                    .flatMap(run -> run.byFile().stream())
                    .toList();
            index.scan(files, saved -> layout.copy(saved, full)).forEach(index::add);
            index.discard(key);
            index.discard(OutOfBag.key(key));
        }
    }

    /** Parameters that only one of the fits has are left out, since a release may add or drop a term. */
    private void compareFit(FullSampleFit<?> full) {
        Provenance before = earlier(full.bound().id());
        if (before.parameters().isEmpty()
                || before.revision() != full.bound().estimator().revision()) {
            return;
        }
        double[] values = full.bound().terms().stream()
                .mapToDouble(term -> before.parameters().getOrDefault(term, Double.NaN))
                .toArray();
        double[] errors =
                Arrays.copyOf(largerErrors(full), full.bound().estimator().parameterCount());
        if (!SpotCheck.agree(before.logLikelihood(), values, full.estimate(), errors)) {
            refuse(full.bound().id(), "its fit to the full sample is not the one that its results were saved with");
        }
    }

    /** A robust error can be next to 0, as for a cluster's own dummy. */
    private static double[] largerErrors(FullSampleFit<?> full) {
        double[] larger = full.errors().robust().clone();
        Arrays.setAll(larger, j -> IEEE754rUtils.max(larger[j], full.errors().model()[j]));
        return larger;
    }

    /** Removes what was discarded, and records whose the rest is. */
    void commit(List<FittedSpecification> fitted) {
        Map<String, Provenance> all = new LinkedHashMap<>(current);
        for (FittedSpecification each : fitted) {
            each.fit().ifPresent(full -> all.computeIfPresent(each.id(), (id, inputs) -> withFit(inputs, full)));
        }
        index.commit();
        index.store().writeProvenance(all);
    }

    private static Provenance withFit(Provenance inputs, FullSampleFit<?> full) {
        Estimator<?> estimator = full.bound().estimator();
        Map<String, Double> parameters = new LinkedHashMap<>();
        for (int j = 0; j < estimator.parameterCount(); j++) {
            parameters.put(full.bound().terms().get(j), full.estimate().values()[j]);
        }
        return inputs.withFit(
                estimator.revision(),
                full.estimate().logLikelihood(),
                parameters,
                full.bound().terms(),
                full.bound().derived().describe());
    }

    /** Whether the folder is known to hold a specification that was fitted. */
    boolean holdsFits() {
        return earlier.values().stream().anyMatch(before -> !before.parameters().isEmpty());
    }

    List<Notice> notices() {
        List<Notice> notices = new ArrayList<>();
        recomputed.forEach((reason, count) -> notices.add(NoticeCode.RECOMPUTED.of(MessageText.count(count, "saved fit")
                + " (replicates, starts or surface points) had to be computed again, because " + reason + ".")));
        return notices;
    }

    private Provenance earlier(String id) {
        return earlier.getOrDefault(id, Provenance.of("", "", ""));
    }

    /** A user's code may change in ways that no digest shows, such as through a static field. */
    private boolean isDoubtful(FitSequence<?> sequence) {
        Provenance before = earlier(sequence.bound().id());
        return before.job().isEmpty() || !before.code().isEmpty();
    }

    private void refuse(String id, String difference) {
        if (!mayDiscard) {
            throw new InputException("The folder " + index.store().folder().location()
                    + " holds a run of a different job, data or likelihood. In '" + id + "', " + difference
                    + ". Pass --overwrite to replace it, or choose another folder with --out.");
        }
        outdated.put(id, "they belong to a different job, data or likelihood");
    }

    private boolean discardIfOutdated(FitSequence<?> sequence) {
        String reason = outdated.get(sequence.bound().id());
        if (reason != null) {
            count(reason, discard(sequence));
        }
        return reason != null;
    }

    private void discardUnlessPassed(FitSequence<?> sequence, SpotCheck check) {
        if (!check.passed()) {
            count("one of them came out differently when it was checked", discard(sequence));
        }
    }

    /** Returns how many fits went. What was computed from them goes too. */
    private long discard(FitSequence<?> sequence) {
        index.discard(OutOfBag.key(sequence.key()));
        return index.discard(sequence.key());
    }

    private void count(String reason, long fits) {
        if (fits > 0) {
            recomputed.merge(reason, fits, Long::sum);
        }
    }
}
