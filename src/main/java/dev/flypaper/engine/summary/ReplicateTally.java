package dev.flypaper.engine.summary;

import dev.flypaper.engine.Replicates;
import dev.flypaper.model.Estimate;
import dev.flypaper.model.FitStatus;
import dev.flypaper.model.TestResult;
import dev.flypaper.numeric.Matrices;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The running sums behind {@link ReplicateStatistics}, for some consecutive replicates. */
final class ReplicateTally implements Serializable {
    private final List<TestResult> tests;
    private final Map<String, Integer> failures = new TreeMap<>();
    private final Map<String, Integer> boundaries = new TreeMap<>();
    private final double[] mean;

    /** Of the deviations from the mean. */
    private final double[][] products;

    /** For each test, how many statistics exist, and how many reach the sample's. */
    private final int[] defined;

    private final int[] reached;
    private int usable;

    ReplicateTally(int parameters, List<TestResult> tests) {
        this.tests = tests;
        mean = new double[parameters];
        products = new double[parameters][parameters];
        defined = new int[tests.size()];
        reached = new int[tests.size()];
    }

    /** Welford's update, which loses no digits to a large mean. */
    void add(Replicates.Replicate replicate) {
        Estimate fit = replicate.fit();
        if (fit.status() != FitStatus.OK) {
            (fit.usable() ? boundaries : failures).merge(fit.message(), 1, Integer::sum);
        }
        if (!fit.usable()) {
            return;
        }
        double[] gap = Matrices.plus(Arrays.copyOf(replicate.terms(), mean.length), -1, mean);
        usable++;
        Matrices.addTo(mean, 1.0 / usable, gap);
        Matrices.addOuter(products, 1 - 1.0 / usable, gap, gap);
        for (int k = 0; k < tests.size(); k++) {
            double statistic = replicate.statistics()[k];
            defined[k] += Double.isNaN(statistic) ? 0 : 1;
            reached[k] += statistic >= tests.get(k).statistic() ? 1 : 0;
        }
    }

    /** The pairwise update of Chan, Golub and LeVeque (1979). */
    ReplicateTally plus(ReplicateTally later) {
        later.failures.forEach((reason, count) -> failures.merge(reason, count, Integer::sum));
        later.boundaries.forEach((reason, count) -> boundaries.merge(reason, count, Integer::sum));
        Arrays.setAll(defined, k -> defined[k] + later.defined[k]);
        Arrays.setAll(reached, k -> reached[k] + later.reached[k]);
        if (later.usable > 0) {
            double[] gap = Matrices.plus(later.mean, -1, mean);
            double share = (double) later.usable / (usable + later.usable);
            Matrices.addTo(mean, share, gap);
            Arrays.setAll(products, j -> Matrices.plus(products[j], 1, later.products[j]));
            Matrices.addOuter(products, usable * share, gap, gap);
            usable += later.usable;
        }
        return this;
    }

    int usable() {
        return usable;
    }

    ReplicateStatistics statistics() {
        Map<String, Double> pValues = new HashMap<>();
        for (int k = 0; k < tests.size(); k++) {
            pValues.put(tests.get(k).name(), defined[k] == 0 ? Double.NaN : (1.0 + reached[k]) / (1 + defined[k]));
        }
        double[][] covariance = usable < 2 ? new double[0][] : Matrices.scaled(1.0 / (usable - 1), products);
        int boundary = total(boundaries);
        return new ReplicateStatistics(
                usable - boundary, boundary, total(failures), failures, boundaries, covariance, pValues);
    }

    private static int total(Map<String, Integer> counts) {
        return counts.values().stream().mapToInt(count -> count).sum();
    }
}
