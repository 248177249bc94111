package dev.flypaper.engine.summary;

import dev.flypaper.engine.FullSampleFit;
import dev.flypaper.engine.Replicates;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * Some consecutive replicates, read once and turned into a column for each term. Those that failed are left out. Where a
 * scheme gives only a variance, each draw is moved so that its squared distance from the estimate is its part in that.
 *
 * @param pivots each (draw − estimate)/(its own robust error); empty unless intervals are studentized
 */
record DrawColumns(ReplicateTally tally, double[][] values, double[][] pivots) {
    static DrawColumns read(Replicates replicates) {
        return of(replicates.full(), replicates.saved().size(), replicates::read);
    }

    static DrawColumns of(FullSampleFit<?> full, int count, Consumer<Consumer<Replicates.Replicate>> replicates) {
        double[] estimates = full.estimate().values();
        boolean studentized = full.bound().isStudentized();
        double[][] values = new double[estimates.length][count];
        double[][] pivots = new double[values.length][studentized ? count : 0];
        ReplicateVariance variance = ReplicateVariance.of(full.bound());
        ReplicateTally tally = new ReplicateTally(full, variance);
        replicates.accept(replicate -> {
            double[] terms = variance == null
                    ? replicate.terms()
                    : variance.scaled(replicate.number(), replicate.terms(), estimates);
            for (int term = 0; term < terms.length; term++) {
                values[term][tally.usable()] = terms[term];
                if (studentized) {
                    pivots[term][tally.usable()] = Double.isInfinite(terms[term])
                            ? terms[term]
                            : finite((terms[term] - estimates[term]) / replicate.robustErrors()[term]);
                }
            }
            tally.add(replicate, terms);
        });
        Arrays.setAll(values, term -> Arrays.copyOf(values[term], tally.usable()));
        Arrays.setAll(pivots, term -> Arrays.copyOf(pivots[term], studentized ? tally.usable() : 0));
        return new DrawColumns(tally, values, pivots);
    }

    private static double finite(double value) {
        return Double.isFinite(value) ? value : Double.NaN;
    }
}
