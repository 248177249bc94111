package dev.flypaper.engine.summary;

import dev.flypaper.engine.FullSampleFit;
import dev.flypaper.engine.Replicates;
import java.util.Arrays;

/**
 * Some consecutive replicates, read once and turned into a column for each term. Those that failed are left out.
 *
 * @param pivots each (draw − estimate)/(its own robust error); empty unless intervals are studentized
 */
record DrawColumns(ReplicateTally tally, double[][] values, double[][] pivots) {
    static DrawColumns read(Replicates replicates) {
        FullSampleFit<?> full = replicates.full();
        double[] estimates = full.estimate().values();
        boolean studentized = full.bound().bootstrap().isStudentized();
        double[][] values =
                new double[full.bound().terms().size()][replicates.saved().size()];
        double[][] pivots =
                new double[values.length][studentized ? replicates.saved().size() : 0];
        ReplicateTally tally = new ReplicateTally(full.bound().estimator().parameterCount(), full.bootstrappedTests());
        replicates.read(replicate -> {
            for (int term = 0; term < replicate.terms().length; term++) {
                double value = replicate.terms()[term];
                values[term][tally.usable()] = value;
                if (studentized) {
                    pivots[term][tally.usable()] =
                            (value - estimates[term]) / replicate.robustErrors()[term];
                }
            }
            tally.add(replicate);
        });
        Arrays.setAll(values, term -> Arrays.copyOf(values[term], tally.usable()));
        Arrays.setAll(pivots, term -> Arrays.copyOf(pivots[term], studentized ? tally.usable() : 0));
        return new DrawColumns(tally, values, pivots);
    }
}
