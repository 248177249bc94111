package dev.flypaper.engine.checkpoint;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import java.util.List;
import java.util.Map;

/**
 * What one specification's saved fits belong to. It is part of the output format.
 *
 * @param job a digest of its keys after the grid; empty where the first release left no record
 * @param data the fingerprint of its data
 * @param code a digest of the user's likelihood; empty for a model of our own
 * @param revision of its estimator
 * @param parameters of its full-sample fit, by name; empty until there is one
 * @param terms those that its replicates hold
 * @param formulas of the derived ones among them
 */
@JsonIgnoreProperties(ignoreUnknown = true)
public record Provenance(
        String job,
        String data,
        String code,
        int revision,
        double logLikelihood,
        Map<String, Double> parameters,
        List<String> terms,
        String formulas) {
    /** Of a specification that is not fitted. */
    public static Provenance of(String job, String data, String code) {
        return new Provenance(job, data, code, 0, Double.NaN, Map.of(), List.of(), "");
    }

    public Provenance withFit(
            int ofEstimator, double maximum, Map<String, Double> estimates, List<String> allTerms, String derived) {
        return new Provenance(job, data, code, ofEstimator, maximum, estimates, allTerms, derived);
    }
}
