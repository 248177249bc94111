package dev.flypaper.model.ordered;

import dev.flypaper.design.Collinearity;
import dev.flypaper.design.Columns;
import dev.flypaper.design.Design;
import dev.flypaper.design.Whitening;
import dev.flypaper.model.OutcomeSimulator;
import dev.flypaper.model.likelihood.BatchObjective;
import dev.flypaper.model.likelihood.Diagnosis;
import dev.flypaper.model.likelihood.Likelihood;
import dev.flypaper.model.likelihood.PostEstimation;
import dev.flypaper.model.likelihood.StartValues;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.optimize.Constraint;
import dev.flypaper.optimize.Objective;
import dev.flypaper.sample.Leverage;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Resamples;
import dev.flypaper.sample.Scores;
import dev.flypaper.sample.WeightedSample;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** The ordered model with exogenous regressors. A point holds the slopes on whitened columns, and then the cuts. */
record OrderedLikelihood(LatentIndex index, Whitening whitening, List<PostEstimation<OrderedBlock>> postEstimation)
        implements Likelihood<OrderedBlock>, StartValues<OrderedBlock> {

    static OrderedLikelihood bind(
            LatentIndex index,
            WeightedSample<ModelFrame> rows,
            Set<String> fixed,
            List<PostEstimation<OrderedBlock>> postEstimation) {
        return new OrderedLikelihood(
                index, Whitening.standardized(factor(index.design(), rows, fixed)), postEstimation);
    }

    /** The factor of a constant and a design's columns, which refuses any that is collinear. */
    static QrFactor factor(Design design, WeightedSample<ModelFrame> rows, Set<String> fixed) {
        QrFactor qr =
                Columns.factor(rows.map((frame, weights) -> design.matrix(frame).withConstant()));
        return qr.firstDependent().isPresent() ? withFixedColumnsApart(qr, design.names(), fixed) : qr;
    }

    /** A regressor with a fixed slope is an offset, and may be constant or collinear. A ridge lets it be whitened. */
    private static QrFactor withFixedColumnsApart(QrFactor qr, List<String> names, Set<String> fixed) {
        int[] free = IntStream.rangeClosed(0, names.size())
                .filter(j -> j == 0 || !fixed.contains(names.get(j - 1)))
                .toArray();
        Collinearity.refuse(
                qr.select(free),
                names.stream().filter(name -> !fixed.contains(name)).toList());
        double[][] ridge = new double[names.size() + 1][names.size() + 1];
        for (int j = 1; j < ridge.length; j++) {
            ridge[j][j] = !fixed.contains(names.get(j - 1)) ? 0 : qr.length(j) > 0 ? qr.length(j) : 1;
        }
        return qr.merge(new QrFactor(ridge));
    }

    @Override
    public List<String> parameters() {
        return index.parameters();
    }

    @Override
    public double[][] basis() {
        return index.basis(whitening, index.size());
    }

    @Override
    public OrderedBlock prepare(ModelFrame frame) {
        return OrderedBlock.of(frame, index, index.design(), whitening, postEstimation);
    }

    @Override
    public Objective weigh(OrderedBlock block, double[] weights) {
        return new OrderedBlockObjective(block, block.sort(weights));
    }

    @Override
    public BatchObjective weighAll(Resamples.WeightedBlock<OrderedBlock> batch, int count) {
        return batch.block().weighAll(batch.block().sort(batch.first(count)));
    }

    @Override
    public boolean hasInformation() {
        return true;
    }

    @Override
    public Scores<OrderedBlock> scores(double[] point) {
        return (block, sink) -> {
            double[] scores = new double[point.length];
            OrderedRow.each(block, point, row -> {
                row.scores(scores);
                sink.accept(row.number(), scores);
            });
        };
    }

    @Override
    public Optional<Scores<OrderedBlock>> leverages(double[] point, double[][] covariance) {
        return Optional.of((block, sink) -> OrderedRow.each(
                block, point, row -> sink.accept(row.number(), new double[] {row.leverage(covariance)})));
    }

    @Override
    public Leverage<OrderedBlock> partialLeverage(double[] point) {
        return Leverage.ofRoots((block, sink) ->
                OrderedRow.each(block, point, row -> row.roots(root -> sink.accept(row.number(), root))));
    }

    @Override
    public Optional<Scores<OrderedBlock>> logDensities(double[] point) {
        return Optional.of(OrderedRow.logDensities(point));
    }

    @Override
    public int revision() {
        return LevelProbabilities.revision(postEstimation);
    }

    @Override
    public List<Constraint> constraints() {
        return index.constraints(index.size());
    }

    @Override
    public StartValues<OrderedBlock> startValues() {
        return this;
    }

    @Override
    public List<double[]> defaults() {
        return List.of(spread(Matrices.filled(index.size(), 0.5)));
    }

    @Override
    public double[] spread(double[] unit) {
        return Matrices.times(basis(), index.spread(unit));
    }

    /** The log-likelihood is concave when the link's density is log-concave (Pratt 1981). */
    @Override
    public boolean isUnimodal() {
        return true;
    }

    @Override
    public Diagnosis<OrderedBlock> diagnosis() {
        return new Separation(index, whitening, index.design(), whitening, null, null);
    }

    @Override
    public Optional<OutcomeSimulator> simulator(double[] parameters) {
        return Optional.of(
                (frame, random) -> index.thresholds().draw(frame, parameters, new double[frame.size()], random));
    }

    @Override
    public Map<String, double[]> predict(ModelFrame frame, double[] parameters) {
        return index.thresholds().predict(frame, parameters, new double[frame.size()]);
    }
}
