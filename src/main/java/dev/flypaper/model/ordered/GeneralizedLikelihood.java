package dev.flypaper.model.ordered;

import dev.flypaper.api.InputException;
import dev.flypaper.design.Collinearity;
import dev.flypaper.design.Columns;
import dev.flypaper.design.Whitening;
import dev.flypaper.model.Estimate;
import dev.flypaper.model.OutcomeSimulator;
import dev.flypaper.model.likelihood.Diagnosis;
import dev.flypaper.model.likelihood.Likelihood;
import dev.flypaper.model.likelihood.MaximumLikelihood;
import dev.flypaper.model.likelihood.PostEstimation;
import dev.flypaper.model.likelihood.StartValues;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.optimize.Constraint;
import dev.flypaper.optimize.Objective;
import dev.flypaper.sample.Leverage;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Scores;
import dev.flypaper.sample.WeightedSample;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The ordered model with a scale or with nonparallel slopes. A point holds the parameters of {@link Thresholds} on whitened
 * columns. x and v are centred, each apart from the other. z is not, since that would rescale every other parameter.
 *
 * @param whitening of x, v and z
 * @param means of the whitened z
 * @param centre what is taken from the whitened z, which is 0 except in the search of {@link #restart}
 */
record GeneralizedLikelihood(
        Thresholds thresholds,
        Whitening whitening,
        double[] means,
        double[] centre,
        List<Constraint> constraints,
        List<PostEstimation<OrderedBlock>> postEstimation)
        implements Likelihood<OrderedBlock>, StartValues<OrderedBlock> {
    /** With a scale the likelihood is not concave, so the full sample is also climbed from this many other points. */
    private static final int SCATTERED_STARTS = 4;

    static GeneralizedLikelihood bind(
            Thresholds thresholds,
            WeightedSample<ModelFrame> rows,
            Set<String> fixed,
            List<PostEstimation<OrderedBlock>> postEstimation) {
        LatentIndex index = thresholds.index();
        QrFactor location = OrderedLikelihood.factor(index.design().then(thresholds.nonparallel()), rows, fixed);
        QrFactor spread = Columns.factor(
                rows.map((frame, weights) -> thresholds.scale().matrix(frame).withConstant()));
        Collinearity.among(spread, thresholds.scale().names()).ifPresent(problem -> {
            throw new InputException("In model.scale, " + problem
                    + ". The scale can have no constant, since that would only rescale the other terms. Remove it.");
        });
        int slopes = index.slopes();
        int both = location.rows().length - 1;
        double[][] ofOwn = Whitening.standardized(location.select(IntStream.rangeClosed(0, both)
                        .filter(j -> j == 0 || j > slopes)
                        .toArray()))
                .factor();
        double[][] ofScale = Whitening.standardized(spread).factor();
        double[][] factor = Matrices.padded(
                Whitening.standardized(location.leading(slopes + 1)).factor(),
                both + ofScale.length,
                both + ofScale.length);
        for (int j = 0; j < ofOwn.length; j++) {
            System.arraycopy(ofOwn[j], 1, factor[j == 0 ? 0 : slopes + j], slopes + 1, ofOwn.length - 1);
        }
        double[] means = new double[ofScale.length - 1];
        for (int j = 0; j < means.length; j++) {
            double[] column = Matrices.transpose(ofScale)[j + 1];
            factor[both + 1 + j][both + 1 + j] = Math.sqrt(Matrices.dot(column, column));
            means[j] = column[0] / factor[both + 1 + j][both + 1 + j];
        }
        return new GeneralizedLikelihood(
                thresholds,
                new Whitening(factor),
                means,
                new double[means.length],
                ThresholdOrder.of(thresholds, new Whitening(ofOwn), rows),
                postEstimation);
    }

    @Override
    public List<String> parameters() {
        return thresholds.parameters();
    }

    @Override
    public double[][] basis() {
        LatentIndex index = thresholds.index();
        double[][] basis = index.basis(whitening, thresholds.size());
        double[][] inverse = whitening.inverse();
        int own = thresholds.nonparallel().width();
        int first = 1 + index.slopes();
        for (int threshold = 0; threshold < thresholds.count(); threshold++) {
            int at = thresholds.slopesAt(threshold);
            for (int j = 0; j < own; j++) {
                basis[index.slopes() + threshold][at + j] = -inverse[0][first + j];
                System.arraycopy(inverse[first + j], first, basis[at + j], at, own);
            }
        }
        for (int j = 0; j < means.length; j++) {
            basis[thresholds.scaleAt() + j][thresholds.scaleAt() + j] = inverse[first + own + j][first + own + j];
        }
        return basis;
    }

    @Override
    public OrderedBlock prepare(ModelFrame frame) {
        return OrderedBlock.of(frame, thresholds.index(), thresholds.design(), whitening, postEstimation);
    }

    @Override
    public Objective weigh(OrderedBlock block, double[] weights) {
        return new GeneralizedObjective(thresholds, centre, block, block.sort(weights));
    }

    @Override
    public boolean hasInformation() {
        return true;
    }

    @Override
    public Scores<OrderedBlock> scores(double[] point) {
        return (block, sink) -> new GeneralizedRow(thresholds, centre, point)
                .each(block, row -> sink.accept(row.number(), row.scores()));
    }

    @Override
    public Optional<Scores<OrderedBlock>> logDensities(double[] point) {
        return Optional.of((block, sink) -> new GeneralizedRow(thresholds, centre, point)
                .each(block, row -> sink.accept(row.number(), new double[] {row.interval.logProbability()})));
    }

    @Override
    public Optional<Scores<OrderedBlock>> leverages(double[] point, double[][] covariance) {
        return Optional.of((block, sink) -> new GeneralizedRow(thresholds, centre, point)
                .each(
                        block,
                        row -> sink.accept(row.number(), new double[] {
                            row.roots().stream()
                                    .mapToDouble(root -> Matrices.quadratic(covariance, root))
                                    .sum()
                        })));
    }

    @Override
    public Leverage<OrderedBlock> partialLeverage(double[] point) {
        return Leverage.ofRoots((block, sink) -> new GeneralizedRow(thresholds, centre, point)
                .each(block, row -> row.roots().forEach(root -> sink.accept(row.number(), root))));
    }

    @Override
    public StartValues<OrderedBlock> startValues() {
        return this;
    }

    @Override
    public List<double[]> defaults() {
        RandomStream random = new RandomStream(0);
        Stream<double[]> scattered = Stream.generate(() ->
                DoubleStream.generate(random::uniform).limit(thresholds.size()).toArray());
        return Stream.concat(
                        Stream.of(Matrices.filled(thresholds.size(), 0.5)),
                        scattered.limit(thresholds.hasScale() ? SCATTERED_STARTS : 0))
                .map(this::spread)
                .toList();
    }

    /** All thresholds get the same slopes, so that they are in order. */
    @Override
    public double[] spread(double[] unit) {
        double[] point = thresholds.index().spread(unit);
        for (int threshold = 1; threshold < thresholds.count(); threshold++) {
            System.arraycopy(
                    point,
                    thresholds.slopesAt(0),
                    point,
                    thresholds.slopesAt(threshold),
                    thresholds.nonparallel().width());
        }
        return Matrices.times(basis(), point);
    }

    /** Where z is far from 0, the maximum lies along a curved valley, which centring z makes straight. */
    @Override
    public Optional<double[]> restart(WeightedSample<OrderedBlock> rows) {
        if (!thresholds.hasScale()) {
            return Optional.empty();
        }
        Estimate centred = MaximumLikelihood.of(
                        new GeneralizedLikelihood(thresholds, whitening, means, means, constraints, List.of()),
                        Map.of())
                .climbOnce(rows, defaults().get(0));
        return Optional.of(centred).filter(Estimate::usable).map(found -> {
            double[] parameters = found.values().clone();
            double[][] basis = basis();
            int first = thresholds.scaleAt();
            double factor = Math.exp(IntStream.range(0, means.length)
                    .mapToDouble(j -> means[j] * parameters[first + j] / basis[first + j][first + j])
                    .sum());
            Arrays.setAll(parameters, j -> j < first ? factor * parameters[j] : parameters[j]);
            return parameters;
        });
    }

    @Override
    public boolean isUnimodal() {
        return true;
    }

    @Override
    public Diagnosis<OrderedBlock> diagnosis() {
        return new GeneralizedDiagnosis(this);
    }

    @Override
    public Optional<OutcomeSimulator> simulator(double[] parameters) {
        return Optional.of((frame, random) -> thresholds.draw(frame, parameters, new double[frame.size()], random));
    }

    @Override
    public Map<String, double[]> predict(ModelFrame frame, double[] parameters) {
        return thresholds.predict(frame, parameters, new double[frame.size()]);
    }
}
