package dev.flypaper.engine.summary;

import java.io.Serializable;
import java.util.Map;

/**
 * What the replicates say as a whole: how they ended, their covariance, and the tests' bootstrap p-values.
 *
 * @param failures how many replicates failed, by reason
 * @param boundaries how many ended on a constraint, by constraint
 * @param covariance the lower triangle, of the parameters; empty with fewer than two draws
 * @param pValues by test, the share of statistics under the null that reach the sample's
 * @param variancePValues of the job's tests, under a scheme that gives only a variance
 */
public record ReplicateStatistics(
        int ok,
        int boundary,
        int failed,
        Map<String, Integer> failures,
        Map<String, Integer> boundaries,
        double[][] covariance,
        Map<String, Double> pValues,
        Map<String, Double> variancePValues)
        implements Serializable {}
