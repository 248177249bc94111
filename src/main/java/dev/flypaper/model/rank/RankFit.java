package dev.flypaper.model.rank;

import dev.flypaper.design.DesignMatrix;
import dev.flypaper.model.Diagnostics;
import dev.flypaper.model.Estimate;
import dev.flypaper.model.Fit;
import dev.flypaper.model.Linearization;
import dev.flypaper.model.WildResiduals;
import dev.flypaper.model.leastsquares.OrthonormalBlock;
import dev.flypaper.model.leastsquares.PreconditionedCholeskyQr;
import dev.flypaper.model.leastsquares.Residuals;
import dev.flypaper.model.leastsquares.SampleChecks;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Resamples;
import dev.flypaper.sample.WeightedSample;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The full sample's fit of both models.
 *
 * @param departure its political less its bureaucratic coefficients. Taking the regressors times these from the
 *     outcomes leaves a sample in which the rank holds exactly, with the same residuals, so a replicate's statistic on
 *     those outcomes is drawn under the null, whatever the scheme.
 * @param scale its {@link NullMeanCorrection} times its total weight, by which a statistic is studentized
 */
record RankFit(
        RankEstimator estimator,
        Estimate estimate,
        Diagnostics diagnostics,
        double[][] departure,
        double scale,
        boolean clustered)
        implements Fit<OrthonormalBlock> {

    /** Of the bureaucratic model, with the covariance of its errors. */
    @Override
    public int freeParameters() {
        int outcomes = shape().outcomes().size();
        return shape().regressors() * outcomes - shape().degrees() + outcomes * (outcomes + 1) / 2;
    }

    @Override
    public Linearization<OrthonormalBlock> linearize(WeightedSample<OrthonormalBlock> rows, Estimate around) {
        return RankErrors.linearize(estimator.layout(), estimator.cholesky().factor(rows));
    }

    @Override
    public List<Estimate> refit(Resamples<OrthonormalBlock> resamples) {
        List<QrFactor> factors = estimator.cholesky().factor(resamples);
        BitSet complete = complete(resamples);
        return IntStream.range(0, factors.size())
                .mapToObj(index -> SampleChecks.onResample(
                        () -> replicate(factors.get(index), resamples.get(index), complete.get(index))))
                .toList();
    }

    @Override
    public int batchSize() {
        return PreconditionedCholeskyQr.BATCH;
    }

    @Override
    public Optional<WildResiduals> wildResiduals() {
        return Optional.of(this::flip);
    }

    /** Flips the political model's residuals, all of a row's together. */
    private ModelFrame flip(ModelFrame frame, double[] signs) {
        DesignMatrix regressors = shape().design().matrix(frame).withConstant();
        ModelFrame flipped = frame;
        for (int s = 0; s < shape().outcomes().size(); s++) {
            String outcome = shape().outcomes().get(s).name();
            double[] political = regressors.times(estimate.values(), s * shape().regressors());
            flipped = flipped.withNumbers(outcome, Residuals.flip(frame.numbers(outcome), political, signs));
        }
        return flipped;
    }

    /**
     * Residuals are smaller than errors, most of all in their sums by cluster, which makes the statistic's draws too
     * small. Leaving units out and repeating others widens the draws by about as much. A resample that keeps every unit
     * (wild, Bayesian) lacks that, so its statistic is studentized, and put on the full sample's scale.
     */
    private Estimate replicate(QrFactor qr, WeightedSample<OrthonormalBlock> rows, boolean keepsAll) {
        CanonicalCorrelations solution = CanonicalCorrelations.of(shape(), qr);
        CanonicalCorrelations obedient = solution.without(departure);
        double factor = keepsAll
                ? scale / (NullMeanCorrection.of(obedient, qr, rows, clustered) * Residuals.observations(qr))
                : 1;
        return Estimate.ok(
                solution.logLikelihood(),
                Concat.join(estimator.layout().values(solution), new double[] {factor * obedient.statistic()}));
    }

    /** The resamples that leave no row out. */
    private static BitSet complete(Resamples<OrthonormalBlock> resamples) {
        int count = resamples.size();
        return resamples
                .blocks()
                .reduce(
                        batch -> {
                            BitSet complete = new BitSet(count);
                            for (int index = 0; index < count; index++) {
                                complete.set(
                                        index,
                                        Arrays.stream(batch.weights()
                                                        .apply(index)
                                                        .values())
                                                .allMatch(weight -> weight > 0));
                            }
                            return complete;
                        },
                        (first, second) -> {
                            first.and(second);
                            return first;
                        });
    }

    private RankColumns shape() {
        return estimator.layout().shape();
    }
}
