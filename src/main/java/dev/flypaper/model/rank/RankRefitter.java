package dev.flypaper.model.rank;

import dev.flypaper.design.Aliasing;
import dev.flypaper.model.Estimate;
import dev.flypaper.model.Refitter;
import dev.flypaper.model.leastsquares.Factorizer;
import dev.flypaper.model.leastsquares.OrthonormalBlock;
import dev.flypaper.model.leastsquares.Residuals;
import dev.flypaper.model.leastsquares.SampleChecks;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.sample.Resamples;
import dev.flypaper.sample.WeightedSample;
import java.util.Arrays;
import java.util.List;

/**
 * Fits both models to resamples, and draws the rank statistic under the null.
 *
 * @param departure the full sample's political less its bureaucratic coefficients. Taking the regressors times these
 *     from the outcomes leaves a sample in which the rank holds exactly, with the same residuals, whatever the scheme
 * @param scale the full sample's {@link NullMeanCorrection} times its total weight, by which a statistic is studentized
 */
record RankRefitter(RankEstimator estimator, double[][] departure, double scale) implements Refitter<OrthonormalBlock> {

    @Override
    public List<Estimate> refit(Resamples<OrthonormalBlock> resamples) {
        return estimator.factorizer().refit(resamples, this::replicate);
    }

    /**
     * Residuals are smaller than errors, most of all in their sums by cluster, which makes the statistic's draws too
     * small. Leaving units out and repeating others widens the draws by about as much. A resample that keeps every unit
     * (wild, Bayesian) lacks that, so its statistic is studentized, and put on the full sample's scale.
     */
    private Estimate replicate(WeightedSample<OrthonormalBlock> rows, Factorizer.Factored factored) {
        RankColumns shape = estimator.layout().shape();
        SampleChecks.requireWeight(factored.factor());
        Aliasing aliasing = Aliasing.of(factored.factor(), shape.regressors());
        QrFactor qr = aliasing.factor();
        boolean keepsAll = rows.reduce(
                (block, weights) -> Arrays.stream(weights.values()).allMatch(weight -> weight > 0),
                Boolean::logicalAnd);
        CanonicalCorrelations solution = CanonicalCorrelations.of(shape, qr);
        CanonicalCorrelations obedient = solution.without(departure);
        double factor = keepsAll
                ? scale / (NullMeanCorrection.of(obedient, qr, factored.of(rows)) * Residuals.observations(qr))
                : 1;
        // Without one of the restricted regressors, the statistic would test fewer restrictions.
        double statistic =
                aliasing.unidentified().length() > shape.free().size() ? Double.NaN : factor * obedient.statistic();
        return Estimate.ok(
                solution.logLikelihood(),
                Concat.join(estimator.layout().values(solution, aliasing.unidentified()), new double[] {statistic}));
    }
}
