package dev.flypaper.model.leastsquares;

import dev.flypaper.api.InputException;
import dev.flypaper.design.Absorption;
import dev.flypaper.model.Estimate;
import dev.flypaper.model.Estimator;
import dev.flypaper.model.Fit;
import dev.flypaper.model.Linearization;
import dev.flypaper.model.OutcomeSimulator;
import dev.flypaper.model.Predictor;
import dev.flypaper.model.TermRole;
import dev.flypaper.model.Trace;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Scores;
import dev.flypaper.sample.WeightedSample;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A model whose constants are not reported, because absorbed effects take their place.
 *
 * @param kept the places of its other terms
 */
public record WithoutConstants<B>(Estimator<B> whole, int[] kept) implements Estimator<B> {
    public static <B> Estimator<B> under(Absorption absorption, Estimator<B> whole) {
        if (absorption.isEmpty()) {
            return whole;
        }
        List<String> terms = whole.terms();
        int[] kept = IntStream.range(0, terms.size())
                .filter(k -> !TermRole.isConstant(terms.get(k)))
                .toArray();
        if (kept.length == 0) {
            throw new InputException(
                    "Nothing is left to estimate beside the absorbed effects. List a regressor in model.x that varies within them.");
        }
        return new WithoutConstants<>(whole, kept);
    }

    @Override
    public List<String> terms() {
        return Arrays.stream(kept).mapToObj(whole.terms()::get).toList();
    }

    @Override
    public int parameterCount() {
        return (int) Arrays.stream(kept).filter(k -> k < whole.parameterCount()).count();
    }

    @Override
    public int revision() {
        return whole.revision();
    }

    @Override
    public B prepare(ModelFrame frame) {
        return whole.prepare(frame);
    }

    @Override
    public Fit<B> fit(WeightedSample<B> rows) {
        Fit<B> fit = whole.fit(rows);
        return new Fit<>(
                this,
                shortened(fit.estimate()),
                fit.freeParameters(),
                fit.diagnostics(),
                fit.refitter().<B>then(block -> block, (resample, estimate) -> shortened(estimate)),
                fit.residuals(),
                fit.regression(),
                fit.andersonRubin());
    }

    /** Least squares solves again, and so needs no estimate. */
    @Override
    public Linearization<B> linearize(WeightedSample<B> rows, Estimate around) {
        return whole.linearize(rows, around)
                .withRows(all -> Arrays.stream(kept).mapToObj(k -> all[k]).toArray(double[][]::new));
    }

    @Override
    public Optional<Scores<B>> logDensities(WeightedSample<B> rows, Estimate at) {
        return whole.logDensities(rows, at);
    }

    @Override
    public Trace trace(WeightedSample<B> rows, Estimate around, Linearization<B> linear) {
        return whole.trace(rows, around, whole.linearize(rows, around));
    }

    @Override
    public Predictor predictor(WeightedSample<B> rows, Estimate at) {
        return whole.predictor(rows, at);
    }

    @Override
    public Optional<OutcomeSimulator> simulator(WeightedSample<B> rows, Estimate at) {
        return whole.simulator(rows, at);
    }

    /** Any statistics that follow the terms stay. */
    private Estimate shortened(Estimate estimate) {

        double[] values = estimate.values();
        return Estimate.partial(
                estimate.logLikelihood(),
                IntStream.concat(
                                Arrays.stream(kept),
                                IntStream.range(whole.terms().size(), values.length))
                        .mapToDouble(k -> values[k])
                        .toArray());
    }
}
