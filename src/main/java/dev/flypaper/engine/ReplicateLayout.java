package dev.flypaper.engine;

import dev.flypaper.engine.backend.BoundSpecification;
import dev.flypaper.engine.checkpoint.CheckpointFile;
import dev.flypaper.engine.checkpoint.Provenance;
import dev.flypaper.engine.checkpoint.SavedFits;
import dev.flypaper.model.Estimate;
import dev.flypaper.numeric.Concat;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a saved replicate holds beside the model's own terms. A job may change that, and its replicates are then copied into the new layout
 * and not fitted again.
 *
 * @param formulas those of the derived terms, which are empty in the first release's keys
 * @param studentized whether each term's robust error is held
 */
record ReplicateLayout(List<String> terms, String formulas, boolean studentized) implements Serializable {
    static ReplicateLayout of(BoundSpecification<?> bound) {
        return new ReplicateLayout(bound.terms(), bound.derived().describe(), bound.isStudentized());
    }

    /** It is part of the output format. */
    String key(FullSampleFit<?> full) {
        int width =
                terms.size() * (studentized ? 2 : 1) + full.bootstrappedTests().size();
        List<String> parts = new ArrayList<>(List.of("replicates", String.join("\n", terms), String.valueOf(width)));
        // The first release's replicates differ in these two cases: it searched less, and its robust errors ignored
        // strata.
        if (full.fit().refitter().revision() > 0) {
            parts.add("search " + full.fit().refitter().revision());
        }
        if (studentized && full.bound().sampling().strata() != null) {
            parts.add("strata");
        }
        if (!formulas.isEmpty()) {
            parts.add(formulas);
        }
        return FitSequence.key(full.bound(), parts.toArray(String[]::new));
    }

    /** The layouts in which an earlier run may have saved replicates that hold all that are wanted now. */
    static List<ReplicateLayout> sources(BoundSpecification<?> bound, Provenance earlier, boolean sameFormulas) {
        ReplicateLayout wanted = of(bound);
        List<String> needed = wanted.terms.subList(
                0, wanted.terms.size() - bound.derived().formulas().size());
        boolean errorsHold = bound.derived().formulas().isEmpty() || sameFormulas;
        return Stream.of(earlier.terms(), wanted.terms)
                .filter(terms -> terms.containsAll(needed))
                .flatMap(terms -> Stream.of(true, false)
                        .map(studentized -> new ReplicateLayout(terms, earlier.formulas(), studentized)))
                .filter(layout -> !layout.equals(wanted)
                        && (!wanted.studentized
                                || (layout.studentized && errorsHold && layout.terms.containsAll(wanted.terms))))
                .distinct()
                .toList();
    }

    /** Copies replicates that were saved in this layout into the one that a fit has now. */
    CheckpointFile copy(SavedFits saved, FullSampleFit<?> full) {
        BoundSpecification<?> bound = full.bound();
        int[] places = bound.terms().stream().mapToInt(terms::indexOf).toArray();
        int tests = full.bootstrappedTests().size();
        List<Estimate> copies = new ArrayList<>();
        saved.visit((fit, index) -> {
            if (!fit.usable()) {
                copies.add(fit);
                return;
            }
            Replicates.Replicate old = Replicates.unpack(fit, index, terms.size(), tests);
            double[] values = bound.derived()
                    .extend(Arrays.stream(places)
                            .mapToDouble(place -> place < 0 ? Double.NaN : old.terms()[place])
                            .toArray());
            double[] errors = bound.isStudentized()
                    ? Arrays.stream(places)
                            .mapToDouble(place -> old.robustErrors()[place])
                            .toArray()
                    : new double[0];
            copies.add(fit.withValues(Concat.join(values, old.statistics(), errors)));
        });
        return saved.store().save(of(bound).key(full), saved.from(), copies);
    }
}
