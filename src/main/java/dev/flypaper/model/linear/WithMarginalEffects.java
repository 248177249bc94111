package dev.flypaper.model.linear;

import dev.flypaper.design.Aliasing;
import dev.flypaper.design.MarginalEffects;
import dev.flypaper.model.Estimate;
import dev.flypaper.model.Estimator;
import dev.flypaper.model.Fit;
import dev.flypaper.model.Linearization;
import dev.flypaper.model.OutcomeSimulator;
import dev.flypaper.model.Predictor;
import dev.flypaper.model.Trace;
import dev.flypaper.model.leastsquares.OrthonormalBlock;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Scores;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** A linear model whose coefficients are followed by the average marginal effects, each over the replicate's own rows. */
record WithMarginalEffects(LinearEstimator model, MarginalEffects effects)
        implements Estimator<WithMarginalEffects.Block> {
    /** How many coefficients go through the rows together when effects are differentiated. */
    private static final int AT_ONCE = 16;

    /** The model's own block, and the rows in the user's units. */
    record Block(OrthonormalBlock own, ModelFrame frame) implements Serializable {}

    @Override
    public List<String> terms() {
        return Concat.join(model.terms(), Concat.prefixed("ame:", effects.names()));
    }

    @Override
    public int parameterCount() {
        return model.parameterCount();
    }

    @Override
    public Block prepare(ModelFrame frame) {
        return new Block(model.prepare(frame), frame);
    }

    @Override
    public Fit<Block> fit(WeightedSample<Block> rows) {
        Fit<OrthonormalBlock> fit = model.fit(own(rows));

        return new Fit<>(
                this,
                extend(rows, fit.estimate()),
                fit.freeParameters(),
                fit.diagnostics(),
                fit.refitter().then(Block::own, this::extend),
                fit.residuals(),
                fit.regression(),
                fit.andersonRubin());
    }

    /** An effect is not identified if it moves with the coefficients that are not. */
    private Estimate extend(WeightedSample<Block> rows, Estimate estimate) {

        double[] slopes = Arrays.copyOfRange(estimate.values(), 1, parameterCount());
        double[] known = Arrays.stream(slopes)
                .map(slope -> Double.isNaN(slope) ? 0 : slope)
                .toArray();
        double[] unknown = IntStream.range(0, slopes.length)
                .mapToDouble(j -> Double.isNaN(slopes[j]) ? Math.sqrt(j + 2.0) : 0)
                .toArray();
        double[] values = Arrays.stream(means(rows, new double[][] {known, unknown}))
                .mapToDouble(both -> both[1] == 0 ? both[0] : Double.NaN)
                .toArray();
        return estimate.withValues(Concat.join(estimate.values(), values));
    }

    /** The effects under each of some vectors of slopes, as [effect][vector]. */
    private double[][] means(WeightedSample<Block> rows, double[][] slopes) {
        double[][] sums = rows.reduce(
                (block, weights) -> effects.sums(
                                block.frame(), slopes, new double[block.frame().size()], new Sums(weights.values()))
                        .toArray(double[][]::new),
                Matrices::plus);
        return Matrices.scaled(1 / rows.totalWeight(), sums);
    }

    /** The errors hold the rows fixed. */
    @Override
    public Linearization<Block> linearize(WeightedSample<Block> rows, Estimate around) {
        double[][] identity = Matrices.identity(parameterCount() - 1);
        double[][] loadings = new double[effects.names().size()][0];
        for (int from = 0; from < identity.length; from += AT_ONCE) {
            double[][] more =
                    means(rows, Arrays.copyOfRange(identity, from, Math.min(identity.length, from + AT_ONCE)));
            Arrays.setAll(loadings, k -> Concat.join(loadings[k], more[k]));
        }
        return model.linearize(own(rows), around)
                .<Block>on(Block::own)
                .withRows(all -> Concat.join(all, Matrices.times(loadings, Arrays.copyOfRange(all, 1, all.length))));
    }

    @Override
    public Optional<Scores<Block>> logDensities(WeightedSample<Block> rows, Estimate at) {
        return model.logDensities(own(rows), at).map(scores -> scores.on(Block::own));
    }

    @Override
    public Trace trace(WeightedSample<Block> rows, Estimate around, Linearization<Block> linear) {
        return model.trace(own(rows), around, model.linearize(own(rows), around));
    }

    @Override
    public Predictor predictor(WeightedSample<Block> rows, Estimate at) {
        return model.predictor(own(rows), at);
    }

    @Override
    public Optional<OutcomeSimulator> simulator(WeightedSample<Block> rows, Estimate at) {
        return model.simulator(own(rows), at);
    }

    private static WeightedSample<OrthonormalBlock> own(WeightedSample<Block> rows) {
        return rows.map((block, weights) -> block.own());
    }

    /** Each index is itself a response. */
    private record Sums(double[] weights) implements MarginalEffects.Response {
        @Override
        public double[] sums(double[][] indices) {
            return Arrays.stream(indices)
                    .mapToDouble(index -> Aliasing.combine(weights, index))
                    .toArray();
        }

        @Override
        public List<double[]> derivatives(double[][] indices, List<double[][]> rates) {
            return rates.stream().map(this::sums).toList();
        }
    }
}
