package dev.flypaper.model.likelihood;

import dev.flypaper.model.Diagnostics;
import dev.flypaper.model.Estimate;
import dev.flypaper.model.Linearization;
import dev.flypaper.model.OutcomeSimulator;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.optimize.Constraint;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Scores;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * A log-likelihood that is a weighted sum over rows.
 *
 * <p>It has two sets of coordinates. <em>Parameters</em> are what the user reads and fixes. A <em>point</em> is in
 * working coordinates, in which regressors are centred and scaled, so that a step of 1 is large in any direction and
 * one row carries information of about 1.
 */
public interface Likelihood<B> extends Serializable {
    /** One block under one vector of weights. It may keep scratch space, for it serves one thread. */
    interface Part {
        /** Returns the value and overwrites the gradient. Outside the domain it returns −∞. */
        double evaluate(double[] point, double[] gradient);

        /** The negative Hessian. Needed only where {@link #hasInformation} is true. */
        default double[][] information(double[] point) {
            throw new UnsupportedOperationException();
        }

        /** Both in one vector, so that blocks can be added. */
        default double[] gradientThenValue(double[] point) {
            double[] gradient = new double[point.length];
            double value = evaluate(point, gradient);
            double[] sums = Arrays.copyOf(gradient, point.length + 1);
            sums[point.length] = value;
            return sums;
        }
    }

    /** A request to evaluate one of several vectors of weights at a point. */
    record Probe(int resample, double[] point, boolean needsValue) implements Serializable {}

    /** One block under several vectors of weights. */
    interface Parts {
        /** For each probe, the gradient and then the value, which may be any finite number if it is not needed. */
        double[][] evaluate(List<Probe> probes);
    }

    /** What a model's tests may ask of the fitted likelihood. */
    interface Summit {
        double[] parameters();

        double logLikelihood();

        boolean isFixed(String parameter);

        /** The maximum with one more parameter held, with the parameters as its values. */
        Estimate holding(String parameter, double value);
    }

    List<String> parameters();

    /** The invertible matrix with parameters = basis · point. */
    double[][] basis();

    B prepare(ModelFrame frame);

    Part weigh(B block, double[] weights);

    /** Overridden where resamples gain from going through a block together. */
    default Parts weighAll(B block, List<double[]> weights) {
        List<Part> parts = weights.stream().map(each -> weigh(block, each)).toList();
        return probes -> probes.stream()
                .map(probe -> parts.get(probe.resample()).gradientThenValue(probe.point()))
                .toArray(double[][]::new);
    }

    /** Whether parts have an analytic Hessian. If not, the gradient is differenced. */
    default boolean hasInformation() {
        return false;
    }

    /** Each row's gradient at a point. */
    Scores<B> scores(double[] point);

    /** The constraints on a point, which hold throughout a search. */
    default List<Constraint> constraints() {
        return List.of();
    }

    /** Parameters to start from when the job names none. The first is the best guess, and fills a partial start. */
    List<double[]> starts();

    /** Maps a point of the unit cube, one coordinate for each parameter, to plausible parameters. */
    double[] spread(double[] unit);

    /**
     * Much the same fit in another shape, from 0 to 1, along the line on which rival peaks tend to lie, such as the
     * split of a variance between two errors. The two ends are the extremes that the constraints allow.
     */
    default double[] reshape(double[] parameters, double shape) {
        return parameters;
    }

    /** Whether any maximum is the only one, so that a replicate needs just one start. */
    default boolean singlePeak() {
        return false;
    }

    /** Each row's leverage, trace(covariance · its information), as a single score. It spares replicates a Hessian. */
    default Optional<Scores<B>> leverages(double[] point, double[][] covariance) {
        return Optional.empty();
    }

    /** Parameters worked out from these rows, to try when a climb has failed. */
    default Optional<double[]> restart(WeightedSample<B> rows) {
        return Optional.empty();
    }

    /** Why these weights cannot be fitted, such as a lost level, where that is cheap to see. */
    default Optional<String> screen(WeightedSample<B> rows) {
        return Optional.empty();
    }

    /** Names the fault in the data that leaves the likelihood flat, or rising for ever, in a direction. */
    default Optional<String> diagnose(WeightedSample<B> rows, double[] direction) {
        return Optional.empty();
    }

    /** The terms that follow the parameters. */
    default List<String> derivedTerms() {
        return List.of();
    }

    /** Their values, with NaN for one that does not exist. */
    default double[] derive(WeightedSample<B> rows, double[] parameters) {
        return new double[0];
    }

    /** Completes the delta method's linearization, for terms that are estimated beside the likelihood. */
    default Linearization<B> extend(WeightedSample<B> rows, Linearization<B> own) {
        return own;
    }

    /** Tests, warnings, notes and curves for the full sample. */
    default Diagnostics diagnostics(WeightedSample<B> rows, Summit summit) {
        return Diagnostics.NONE;
    }

    /** See {@link OutcomeSimulator}. */
    ModelFrame simulate(ModelFrame frame, double[] parameters, RandomStream random);
}
