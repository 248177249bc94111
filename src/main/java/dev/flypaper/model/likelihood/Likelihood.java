package dev.flypaper.model.likelihood;

import dev.flypaper.model.OutcomeSimulator;
import dev.flypaper.model.Predictor;
import dev.flypaper.optimize.Constraint;
import dev.flypaper.optimize.Objective;
import dev.flypaper.sample.Leverage;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Resamples;
import dev.flypaper.sample.Scores;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A log-likelihood that is a weighted sum over rows: its value and derivatives, and the capabilities that it has.
 *
 * <p>It has two sets of coordinates. <em>Parameters</em> are what the user reads and fixes. A <em>point</em> is in
 * working coordinates, in which regressors are centred and scaled, so that a step of 1 is large in any direction and one
 * row carries information of about 1.
 */
public interface Likelihood<B> extends Serializable {

    List<String> parameters();

    /** The invertible matrix with parameters = basis · point. */
    double[][] basis();

    B prepare(ModelFrame frame);

    /** The sum over one block under one vector of weights. It may keep scratch space, for it serves one thread. */
    Objective weigh(B block, double[] weights);

    /** The sums under the weights of a block's first resamples. It is overridden where they gain from going through the block together. */
    default BatchObjective weighAll(Resamples.WeightedBlock<B> batch, int count) {
        List<Objective> sums = batch.first(count).stream()
                .map(each -> weigh(batch.block(), each.values()))
                .toList();
        return requests -> requests.stream()
                .map(request -> BatchObjective.gradientThenValue(sums.get(request.resample()), request.point()))
                .toArray(double[][]::new);
    }

    /** Whether the sums have an analytic Hessian. If not, the gradient is differenced. */
    default boolean hasInformation() {
        return false;
    }

    /** Each row's gradient at a point. */
    Scores<B> scores(double[] point);

    /** Each row's leverage, trace(covariance · its information), as a single score. It spares replicates a Hessian. */
    default Optional<Scores<B>> leverages(double[] point, double[][] covariance) {
        return Optional.empty();
    }

    /** As {@link Estimator#revision}. */
    default int revision() {
        return 0;
    }

    /** By default each row's information is its observed one, from differences of its scores along a term's influence. */
    default Leverage<B> partialLeverage(double[] point) {
        return new DifferencedLeverage<>(this, point);
    }

    /** Each row's log-density, as a single score. It tells how often a resample would prefer another peak. */
    default Optional<Scores<B>> logDensities(double[] point) {
        return Optional.empty();
    }

    /** The constraints on a point, which hold throughout a search. */
    List<Constraint> constraints();

    StartValues<B> startValues();

    default Diagnosis<B> diagnosis() {
        return rows -> Optional.empty();
    }

    /** What follows from the parameters, in the order of its terms. */
    default List<PostEstimation<B>> postEstimation() {
        return List.of();
    }

    /** See {@link Predictor}. */
    default Map<String, double[]> predict(ModelFrame frame, double[] parameters) {
        return Map.of();
    }

    default Optional<OutcomeSimulator> simulator(double[] parameters) {
        return Optional.empty();
    }
}
