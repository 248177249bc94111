package dev.flypaper.engine.summary;

import dev.flypaper.engine.FullSampleFit;
import dev.flypaper.engine.Replicates;
import dev.flypaper.inference.WaldTest;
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
import org.jspecify.annotations.Nullable;

/** The running sums behind {@link ReplicateStatistics}, for some consecutive replicates. */
final class ReplicateTally implements Serializable {
    private final List<TestResult> tests;
    private final List<WaldTest> restrictions;
    private final @Nullable ReplicateVariance variance;
    private final Map<String, Integer> failures = new TreeMap<>();
    private final Map<String, Integer> boundaries = new TreeMap<>();
    private final CovarianceSums covariance;

    /** For the model's tests and then the job's, how many statistics exist, and how many reach the sample's. */
    private final int[] defined;

    private final int[] reached;

    /** For each of the job's tests, the covariance of its formulas under a scheme that gives only that. */
    private final double[][][] ofRestrictions;

    private int usable;

    ReplicateTally(FullSampleFit<?> full, @Nullable ReplicateVariance variance) {
        this.variance = variance;
        tests = full.bootstrappedTests();
        restrictions = full.tests();
        covariance = new CovarianceSums(
                Arrays.copyOf(full.estimate().values(), full.bound().estimator().parameterCount()));
        defined = new int[tests.size() + restrictions.size()];
        reached = new int[defined.length];
        ofRestrictions = restrictions.stream()
                .map(test -> new double[test.values().length][test.values().length])
                .toArray(double[][][]::new);
    }

    /** Takes a replicate, with its terms as {@link DrawColumns} holds them. */
    void add(Replicates.Replicate replicate, double[] terms) {
        Estimate fit = replicate.fit();
        if (fit.status() != FitStatus.OK) {
            (fit.usable() ? boundaries : failures).merge(fit.message(), 1, Integer::sum);
        }
        if (!fit.usable()) {
            return;
        }
        usable++;
        covariance.add(terms);
        for (int k = 0; k < tests.size(); k++) {
            count(k, replicate.statistics()[k], tests.get(k).statistic());
        }
        for (int k = 0; k < restrictions.size(); k++) {
            WaldTest test = restrictions.get(k);
            double[] departures = test.departures(replicate.terms());
            boolean runsOff = Arrays.stream(departures).anyMatch(Double::isInfinite) && !Double.isNaN(test.statistic());
            count(
                    tests.size() + k,
                    runsOff ? Double.POSITIVE_INFINITY : Matrices.quadratic(test.precision(), departures),
                    test.statistic());
            if (variance != null) {
                Matrices.addOuter(ofRestrictions[k], variance.weight(replicate.number()), departures, departures);
            }
        }
    }

    private void count(int test, double statistic, double observed) {
        defined[test] += Double.isNaN(statistic + observed) ? 0 : 1;
        reached[test] += statistic >= observed ? 1 : 0;
    }

    ReplicateTally plus(ReplicateTally later) {
        later.failures.forEach((reason, count) -> failures.merge(reason, count, Integer::sum));
        later.boundaries.forEach((reason, count) -> boundaries.merge(reason, count, Integer::sum));
        Arrays.setAll(defined, k -> defined[k] + later.defined[k]);
        Arrays.setAll(reached, k -> reached[k] + later.reached[k]);
        Arrays.setAll(ofRestrictions, k -> Matrices.plus(ofRestrictions[k], later.ofRestrictions[k]));
        covariance.add(later.covariance);
        usable += later.usable;
        return this;
    }

    int usable() {
        return usable;
    }

    ReplicateStatistics statistics() {
        Map<String, Double> bootstrapped = new HashMap<>();
        Map<String, Double> ofVariance = new HashMap<>();
        for (int k = 0; k < defined.length; k++) {
            WaldTest own = k < tests.size() ? null : restrictions.get(k - tests.size());
            String name = own == null ? tests.get(k).name() : own.name();
            if (variance == null) {
                double counted = defined[k] == 0 ? Double.NaN : (1.0 + reached[k]) / (1 + defined[k]);
                bootstrapped.put(name, own == null || Double.isNaN(own.nullImposed()) ? counted : own.nullImposed());
            } else if (own != null) {
                ofVariance.put(
                        name, own.pValue(ofRestrictions[k - tests.size()], variance.degrees(own.effectiveUnits())));
            }
        }
        int boundary = total(boundaries);
        return new ReplicateStatistics(
                usable - boundary,
                boundary,
                total(failures),
                failures,
                boundaries,
                covariance.covariance(variance != null),
                bootstrapped,
                ofVariance);
    }

    private static int total(Map<String, Integer> counts) {
        return counts.values().stream().mapToInt(count -> count).sum();
    }
}
