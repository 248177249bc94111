package dev.flypaper.engine;

import dev.flypaper.engine.backend.FitTask;
import dev.flypaper.engine.checkpoint.SavedFits;
import dev.flypaper.model.Estimate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;

/**
 * A few of a sequence's saved fits beside the same fits computed now.
 *
 * @param failuresDiffer whether a fit failed one time and not the other
 * @param compared the fits that succeeded both times
 * @param different those among them that are further apart than two machines' rounding would put them
 */
record SpotCheck(boolean failuresDiffer, int compared, int different) {
    /** A fit ends within 0.0001 standard errors of its maximum, so this is a hundred times what rounding can move it. */
    private static final double STANDARD_ERRORS = 0.01;

    private static final double SAME_LOG_LIKELIHOOD = 1e-3;

    /**
     * Checks each sequence's first and last saved fits, its highest, and its first failure.
     *
     * @param errors for a sequence, the standard errors of as many of a fit's values as have one
     */
    static List<SpotCheck> of(
            List<FitSequence<?>> sequences, Function<FitSequence<?>, double[]> errors, Scheduler scheduler) {
        List<List<SavedFits>> files = sequences.stream()
                .map(sequence -> scheduler.index().present(sequence.key(), sequence.count()).stream()
                        .flatMap(run -> run.byFile().stream())
                        .toList())
                .toList();
        Iterator<SortedMap<Integer, Estimate>> candidates = scheduler
                .index()
                .scan(files.stream().flatMap(List::stream).toList(), file -> choose(file::visit))
                .iterator();
        List<Map<Integer, Estimate>> chosen = new ArrayList<>();
        List<FitTask<?, Estimate>> tasks = new ArrayList<>();
        for (int k = 0; k < sequences.size(); k++) {
            SortedMap<Integer, Estimate> ofFiles = new TreeMap<>();
            files.get(k).forEach(file -> ofFiles.putAll(candidates.next()));
            chosen.add(choose(visitor -> ofFiles.forEach((index, fit) -> visitor.accept(fit, index))));
            chosen.get(k).keySet().stream().map(sequences.get(k)::recompute).forEach(tasks::add);
        }
        scheduler.runner().platform().describeJobs("checking saved work");
        Iterator<Estimate> fresh = scheduler.run(tasks).iterator();
        List<SpotCheck> checks = new ArrayList<>();
        for (int k = 0; k < sequences.size(); k++) {
            checks.add(compare(chosen.get(k).values(), fresh, errors.apply(sequences.get(k))));
        }
        return checks;
    }

    /** Picks among fits, which are visited in order. */
    private static SortedMap<Integer, Estimate> choose(Consumer<ObjIntConsumer<Estimate>> fits) {
        Map<String, Map.Entry<Integer, Estimate>> picks = new HashMap<>();
        BinaryOperator<Map.Entry<Integer, Estimate>> higher = BinaryOperator.maxBy(
                Comparator.comparingDouble(pick -> pick.getValue().logLikelihood()));
        fits.accept((fit, index) -> {
            Map.Entry<Integer, Estimate> pick = Map.entry(index, fit);
            if (fit.usable()) {
                picks.putIfAbsent("first", pick);
                picks.put("last", pick);
                picks.merge("highest", pick, higher);
            } else {
                picks.putIfAbsent("failed", pick);
            }
        });
        SortedMap<Integer, Estimate> chosen = new TreeMap<>();
        picks.values().forEach(pick -> chosen.put(pick.getKey(), pick.getValue()));
        return chosen;
    }

    private static SpotCheck compare(Collection<Estimate> saved, Iterator<Estimate> fresh, double[] errors) {
        boolean failuresDiffer = false;
        int compared = 0;
        int different = 0;
        for (Estimate before : saved) {
            Estimate now = fresh.next();
            failuresDiffer |= before.usable() != now.usable();
            if (before.usable() && now.usable()) {
                compared++;
                different += agree(before.logLikelihood(), before.values(), now, errors) ? 0 : 1;
            }
        }
        return new SpotCheck(failuresDiffer, compared, different);
    }

    /**
     * Whether an earlier fit is this one but for rounding. Given standard errors, it compares the values that have one,
     * since the others lie on a boundary or a flat. Given none, it compares every value to four digits.
     */
    static boolean agree(double logLikelihood, double[] values, Estimate now, double[] errors) {
        double size = Arrays.stream(now.values())
                .filter(Double::isFinite)
                .map(Math::abs)
                .max()
                .orElse(0);
        boolean apart = values.length != now.values().length
                || Math.abs(logLikelihood - now.logLikelihood())
                        > SAME_LOG_LIKELIHOOD + 1e-10 * Math.abs(logLikelihood);
        for (int j = 0; !apart && j < (errors.length == 0 ? values.length : errors.length); j++) {
            double allowed = errors.length == 0 ? 1e-4 * Math.abs(values[j]) : STANDARD_ERRORS * errors[j];
            apart = Math.abs(values[j] - now.values()[j]) > allowed + 1e-9 * size;
        }
        return !apart;
    }

    boolean passed() {
        return !failuresDiffer && different == 0;
    }

    /** On another machine a search may reach another maximum now and then, but not most of the time. */
    boolean mostDiffer() {
        return 2 * different > compared;
    }
}
