package dev.flypaper.engine;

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

/**
 * What the replicates say as a whole: how they ended, their covariance, and the tests' bootstrap p-values.
 *
 * @param failures how many replicates failed, by reason
 * @param boundaries how many ended on a constraint, by constraint
 * @param covariance of the parameters; empty with fewer than two draws
 * @param pValues by test, the share of statistics under the null that reach the sample's
 */
public record ReplicateStatistics(
        int ok,
        int boundary,
        int failed,
        Map<String, Integer> failures,
        Map<String, Integer> boundaries,
        double[][] covariance,
        Map<String, Double> pValues)
        implements Serializable {

    static ReplicateStatistics of(Replicates replicates) {
        int parameters = replicates.full().bound().estimator().parameterCount();
        List<TestResult> tests = replicates.full().bootstrappedTests();
        Map<String, Integer> failures = new TreeMap<>();
        Map<String, Integer> boundaries = new TreeMap<>();
        double[] mean = new double[parameters];
        double[][] products = new double[parameters][parameters];
        int[] usable = new int[1];
        int[] defined = new int[tests.size()];
        int[] reached = new int[tests.size()];
        replicates.read(replicate -> {
            Estimate fit = replicate.fit();
            if (fit.status() != FitStatus.OK) {
                (fit.usable() ? boundaries : failures).merge(fit.message(), 1, Integer::sum);
            }
            if (!fit.usable()) {
                return;
            }
            // Welford's update, which loses no digits to a large mean.
            double[] gap = Matrices.plus(Arrays.copyOf(replicate.terms(), parameters), -1, mean);
            usable[0]++;
            Matrices.addTo(mean, 1.0 / usable[0], gap);
            Matrices.addOuter(products, 1 - 1.0 / usable[0], gap, gap);
            for (int k = 0; k < tests.size(); k++) {
                double statistic = replicate.statistics()[k];
                defined[k] += Double.isNaN(statistic) ? 0 : 1;
                reached[k] += statistic >= tests.get(k).statistic() ? 1 : 0;
            }
        });
        Map<String, Double> pValues = new HashMap<>();
        for (int k = 0; k < tests.size(); k++) {
            pValues.put(tests.get(k).name(), defined[k] == 0 ? Double.NaN : (1.0 + reached[k]) / (1 + defined[k]));
        }
        double[][] covariance = usable[0] < 2 ? new double[0][] : Matrices.scaled(1.0 / (usable[0] - 1), products);
        int boundary = total(boundaries);
        return new ReplicateStatistics(
                usable[0] - boundary, boundary, total(failures), failures, boundaries, covariance, pValues);
    }

    private static int total(Map<String, Integer> counts) {
        return counts.values().stream().mapToInt(count -> count).sum();
    }
}
