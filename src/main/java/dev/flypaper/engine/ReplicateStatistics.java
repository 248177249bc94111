package dev.flypaper.engine;

import dev.flypaper.model.FitStatus;
import dev.flypaper.model.TestResult;
import dev.flypaper.numeric.Matrices;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What takes all of a replicate's values at once.
 *
 * @param failures how many replicates failed, by reason
 * @param boundaries how many ended on a constraint, by constraint
 * @param covariance of the parameters; empty with fewer than two draws
 * @param pValues by test, the share of statistics under the null that reach the sample's
 */
public record ReplicateStatistics(
        int ok,
        Map<String, Integer> failures,
        Map<String, Integer> boundaries,
        double[][] covariance,
        Map<String, Double> pValues)
        implements Serializable {

    static ReplicateStatistics of(SavedFits replicates, int terms, int parameters, List<TestResult> tests) {
        Map<String, Integer> failures = new TreeMap<>();
        Map<String, Integer> boundaries = new TreeMap<>();
        double[] mean = new double[parameters];
        double[][] products = new double[parameters][parameters];
        int[] usable = new int[1];
        int[] defined = new int[tests.size()];
        int[] reached = new int[tests.size()];
        replicates.visit((replicate, index) -> {
            if (replicate.status() != FitStatus.OK) {
                (replicate.usable() ? boundaries : failures).merge(replicate.message(), 1, Integer::sum);
            }
            if (!replicate.usable()) {
                return;
            }
            // Welford's update, which loses no digits to a large mean.
            double[] gap = Matrices.plus(Arrays.copyOf(replicate.values(), parameters), -1, mean);
            usable[0]++;
            Matrices.addTo(mean, 1.0 / usable[0], gap);
            Matrices.addOuter(products, 1 - 1.0 / usable[0], gap, gap);
            for (int k = 0; k < tests.size(); k++) {
                double statistic = replicate.values()[terms + k];
                defined[k] += Double.isNaN(statistic) ? 0 : 1;
                reached[k] += statistic >= tests.get(k).statistic() ? 1 : 0;
            }
        });
        Map<String, Double> pValues = new HashMap<>();
        for (int k = 0; k < tests.size(); k++) {
            pValues.put(tests.get(k).name(), defined[k] == 0 ? Double.NaN : (1.0 + reached[k]) / (1 + defined[k]));
        }
        double[][] covariance = usable[0] < 2 ? new double[0][] : Matrices.scaled(1.0 / (usable[0] - 1), products);
        return new ReplicateStatistics(usable[0] - total(boundaries), failures, boundaries, covariance, pValues);
    }

    public int failed() {
        return total(failures);
    }

    public int boundary() {
        return total(boundaries);
    }

    private static int total(Map<String, Integer> counts) {
        return counts.values().stream().mapToInt(count -> count).sum();
    }
}
