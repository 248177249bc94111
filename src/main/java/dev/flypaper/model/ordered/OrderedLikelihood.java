package dev.flypaper.model.ordered;

import dev.flypaper.design.Regressors;
import dev.flypaper.model.Diagnostics;
import dev.flypaper.model.likelihood.Likelihood;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.optimize.Constraint;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Scores;
import dev.flypaper.sample.WeightedSample;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** The ordered probit with exogenous regressors. A point holds the slopes on whitened columns, and then the cuts. */
record OrderedLikelihood(LatentIndex index, Whitening whitening, double[] marginalCuts, Additions additions)
        implements Likelihood<OrderedBlock> {

    static OrderedLikelihood bind(
            LatentIndex index, WeightedSample<ModelFrame> rows, Set<String> fixed, Additions additions) {
        QrFactor triangle = Regressors.withConstant(rows, index.regressors());
        if (triangle.firstDependent().isPresent()) {
            triangle = withFixedColumnsApart(triangle, index.names(), fixed);
        }
        return new OrderedLikelihood(
                index, Whitening.of(triangle), index.levels().marginalCuts(rows), additions);
    }

    /** A regressor with a fixed slope is an offset, and may be constant or collinear. A ridge lets it be whitened. */
    private static QrFactor withFixedColumnsApart(QrFactor triangle, List<String> names, Set<String> fixed) {
        int[] free = IntStream.rangeClosed(0, names.size())
                .filter(j -> j == 0 || !fixed.contains(names.get(j - 1)))
                .toArray();
        Regressors.requireIndependent(
                triangle.select(free),
                names.stream().filter(name -> !fixed.contains(name)).toList());
        double[][] ridge = new double[names.size() + 1][names.size() + 1];
        for (int j = 1; j < ridge.length; j++) {
            ridge[j][j] = !fixed.contains(names.get(j - 1)) ? 0 : triangle.length(j) > 0 ? triangle.length(j) : 1;
        }
        return triangle.merge(new QrFactor(ridge));
    }

    @Override
    public List<String> parameters() {
        return index.parameters();
    }

    @Override
    public double[][] basis() {
        double[][] basis = new double[index.size()][index.size()];
        index.fillBasis(basis, whitening);
        return basis;
    }

    @Override
    public OrderedBlock prepare(ModelFrame frame) {
        return OrderedBlock.of(frame, index.levels(), index.regressors(), whitening, additions.needFrames());
    }

    @Override
    public Part weigh(OrderedBlock block, double[] weights) {
        return new OrderedBlockObjective(block, block.sort(weights));
    }

    @Override
    public Parts weighAll(OrderedBlock block, List<double[]> weights) {
        List<double[]> sorted = weights.stream().map(block::sort).toList();
        return probes -> OrderedKernel.BEST.evaluate(block, sorted, probes);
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
    public List<Constraint> constraints() {
        return index.constraints(index.size());
    }

    @Override
    public List<double[]> starts() {
        return List.of(spread(Matrices.filled(index.size(), 0.5)));
    }

    @Override
    public double[] spread(double[] unit) {
        return Matrices.times(basis(), index.spread(unit, marginalCuts));
    }

    @Override
    public boolean singlePeak() {
        return true;
    }

    @Override
    public Optional<String> screen(WeightedSample<OrderedBlock> rows) {
        return index.levels().lost(rows);
    }

    @Override
    public Optional<String> diagnose(WeightedSample<OrderedBlock> rows, double[] direction) {
        return Separation.collinearity(rows, whitening, index.names())
                .or(() -> Separation.along(index, whitening, Matrices.times(basis(), direction)));
    }

    @Override
    public List<String> derivedTerms() {
        return additions.terms();
    }

    @Override
    public double[] derive(WeightedSample<OrderedBlock> rows, double[] parameters) {
        return additions.values(rows, parameters);
    }

    @Override
    public Diagnostics diagnostics(WeightedSample<OrderedBlock> rows, Summit summit) {
        return additions.diagnostics(summit, List.of(), List.of());
    }

    @Override
    public ModelFrame simulate(ModelFrame frame, double[] parameters, RandomStream random) {
        return index.draw(frame, index.values(frame, parameters), parameters, random);
    }
}
