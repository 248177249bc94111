package dev.flypaper.model.rank;

import dev.flypaper.model.Estimate;
import dev.flypaper.model.Findings;
import dev.flypaper.model.Fit;
import dev.flypaper.model.Frame;
import dev.flypaper.model.Linearization;
import dev.flypaper.model.Resamples;
import dev.flypaper.model.Rows;
import dev.flypaper.model.Weights;
import dev.flypaper.model.squares.Checks;
import dev.flypaper.model.squares.Lists;
import dev.flypaper.model.squares.Residuals;
import dev.flypaper.model.squares.Whitened;
import dev.flypaper.numeric.Triangle;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The full sample's fit of both models.
 *
 * @param departure its political less its bureaucratic coefficients. Taking the regressors times these from the
 *     outcomes leaves a sample in which the rank holds exactly, with the same residuals, so a replicate's statistic on
 *     those outcomes is drawn under the null, whatever the scheme.
 * @param scale its {@link Spread} times its total weight, by which a statistic is studentized
 */
record RankFit(
        RankEstimator estimator,
        Estimate estimate,
        Findings findings,
        double[][] departure,
        double scale,
        boolean clustered)
        implements Fit<Whitened> {

    /** Of the bureaucratic model, with the covariance of its errors. */
    @Override
    public int freeParameters() {
        int outcomes = shape().outcomes().size();
        return shape().regressors() * outcomes - shape().degrees() + outcomes * (outcomes + 1) / 2;
    }

    @Override
    public Linearization<Whitened> linearize(Rows<Whitened> rows, Estimate around) {
        return RankErrors.linearize(estimator.layout(), estimator.basis().factor(rows));
    }

    @Override
    public List<Estimate> refit(Resamples<Whitened> resamples) {
        List<Triangle> triangles = estimator.basis().factor(resamples);
        BitSet complete = complete(resamples);
        return IntStream.range(0, triangles.size())
                .mapToObj(index -> Checks.onResample(
                        () -> replicate(triangles.get(index), resamples.get(index), complete.get(index))))
                .toList();
    }

    @Override
    public int batchSize() {
        return estimator.basis().batchSize();
    }

    /** Flips the political model's residuals, all of a row's together. */
    @Override
    public Frame flip(Frame frame, Weights weights, double[] signs) {
        int size = shape().regressors();
        double[][] regressors = Arrays.copyOf(estimator.model().columns(frame), size);
        Frame flipped = frame;
        for (int s = 0; s < shape().outcomes().size(); s++) {
            String outcome = shape().outcomes().get(s).name();
            double[] political = Arrays.copyOfRange(estimate.values(), s * size, (s + 1) * size);
            flipped =
                    flipped.withNumbers(outcome, Residuals.flip(frame.numbers(outcome), regressors, political, signs));
        }
        return flipped;
    }

    /**
     * Residuals are smaller than errors, most of all in their sums by cluster, which makes the statistic's draws too
     * small. Leaving units out and repeating others widens the draws by about as much. A resample that keeps every unit
     * (wild, Bayesian) lacks that, so its statistic is studentized, and put on the full sample's scale.
     */
    private Estimate replicate(Triangle triangle, Rows<Whitened> rows, boolean keepsAll) {
        Canonical solution = Canonical.of(shape(), triangle);
        Canonical obedient = solution.without(departure);
        double factor = keepsAll
                ? scale / (Spread.of(obedient, triangle, rows, clustered) * Residuals.observations(triangle))
                : 1;
        return Estimate.ok(
                solution.logLikelihood(),
                Lists.join(estimator.layout().values(solution), new double[] {factor * obedient.statistic()}));
    }

    /** The resamples that leave no row out. */
    private static BitSet complete(Resamples<Whitened> resamples) {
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

    private Shape shape() {
        return estimator.layout().shape();
    }
}
