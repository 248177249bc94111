package dev.flypaper.model.rank;

import dev.flypaper.model.Estimate;
import dev.flypaper.model.Refitter;
import dev.flypaper.model.leastsquares.OrthonormalBlock;
import dev.flypaper.model.leastsquares.Residuals;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.sample.Resamples;
import dev.flypaper.sample.WeightedSample;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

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
        List<QrFactor> factors = estimator.cholesky().factor(resamples);
        return IntStream.range(0, factors.size())
                .mapToObj(k -> Estimate.attempt(() -> replicate(factors.get(k), resamples.get(k))))
                .toList();
    }

    /**
     * Residuals are smaller than errors, most of all in their sums by cluster, which makes the statistic's draws too
     * small. Leaving units out and repeating others widens the draws by about as much. A resample that keeps every unit
     * (wild, Bayesian) lacks that, so its statistic is studentized, and put on the full sample's scale.
     */
    private Estimate replicate(QrFactor qr, WeightedSample<OrthonormalBlock> rows) {
        boolean keepsAll = rows.reduce(
                (block, weights) -> Arrays.stream(weights.values()).allMatch(weight -> weight > 0),
                Boolean::logicalAnd);
        CanonicalCorrelations solution =
                CanonicalCorrelations.of(estimator.layout().shape(), qr);
        CanonicalCorrelations obedient = solution.without(departure);
        double factor = keepsAll ? scale / (NullMeanCorrection.of(obedient, qr, rows) * Residuals.observations(qr)) : 1;
        return Estimate.ok(
                solution.logLikelihood(),
                Concat.join(estimator.layout().values(solution), new double[] {factor * obedient.statistic()}));
    }
}
