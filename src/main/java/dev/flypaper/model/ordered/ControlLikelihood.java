package dev.flypaper.model.ordered;

import dev.flypaper.design.Collinearity;
import dev.flypaper.design.Columns;
import dev.flypaper.design.Design;
import dev.flypaper.design.Regressor;
import dev.flypaper.design.Whitening;
import dev.flypaper.model.Diagnostics;
import dev.flypaper.model.OutcomeSimulator;
import dev.flypaper.model.leastsquares.FirstStage;
import dev.flypaper.model.leastsquares.SampleChecks;
import dev.flypaper.model.likelihood.BatchObjective;
import dev.flypaper.model.likelihood.BatchObjective.EvaluationRequest;
import dev.flypaper.model.likelihood.Diagnosis;
import dev.flypaper.model.likelihood.Likelihood;
import dev.flypaper.model.likelihood.PostEstimation;
import dev.flypaper.model.likelihood.StartValues;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.Normal;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.numeric.RowWeights;
import dev.flypaper.optimize.Constraint;
import dev.flypaper.optimize.Objective;
import dev.flypaper.sample.Leverage;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Resamples;
import dev.flypaper.sample.Scores;
import dev.flypaper.sample.WeightedSample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The ordered probit and its endogenous regressor's first stage, maximized jointly. See {@link ControlFunctionReduction}.
 *
 * @param design of x, z and A
 * @param whitening of those columns
 * @param indexWhitening of x and A alone
 */
record ControlLikelihood(
        ControlFunction control,
        Design design,
        Whitening whitening,
        Whitening indexWhitening,
        ControlFunctionReduction map,

        List<PostEstimation<OrderedBlock>> postEstimation)
        implements Likelihood<OrderedBlock> {

    static ControlLikelihood bind(
            ControlFunction control,
            WeightedSample<ModelFrame> rows,
            List<PostEstimation<OrderedBlock>> postEstimation) {
        LatentIndex index = control.index();
        List<Regressor> own = index.design().regressors();
        Design design = control.exogenous().then(new Design(own.subList(own.size() - 1, own.size())));
        WeightedSample<Columns> columns =
                rows.map((frame, weights) -> design.matrix(frame).withConstant());
        QrFactor qr = Columns.factor(columns);
        int last = design.width();
        int instruments = last - index.slopes();
        SampleChecks.requireInstruments(instruments, "endogenous regressor", List.of(control.endogenous()));
        int[] inIndex = IntStream.concat(IntStream.range(0, index.slopes()), IntStream.of(last))
                .toArray();
        Collinearity.refuse(qr, design.names().subList(0, last - 1));
        Collinearity.refuse(qr.select(inIndex), index.design().names());
        FirstStage firstStage = new FirstStage(qr, index.slopes(), instruments, 0);
        firstStage.requireResidual(List.of(control.endogenous()));
        Whitening whitening = Whitening.standardized(qr);
        Whitening indexWhitening = Whitening.standardized(qr.select(inIndex));
        double[][] inverse = indexWhitening.inverse();
        double[][] slopes = new double[last][];
        for (int j = 0; j < last; j++) {
            double[] row = whitening.factor()[j + 1];
            double[] onIndex = Matrices.times(
                    Arrays.stream(inIndex).mapToDouble(k -> row[k]).toArray(), inverse);
            slopes[j] = Arrays.copyOfRange(onIndex, 1, onIndex.length);
        }
        double[] loading =
                Matrices.scaled(1 / whitening.factor()[last][last], Matrices.transpose(whitening.factor())[last]);
        Diagnostics first = firstStage.diagnose(columns, List.of(control.endogenous()), "");
        LatentIndex whole = new LatentIndex(index.link(), index.levels(), design, index.marginalCuts());
        ControlPostEstimation tests = new ControlPostEstimation(
                new OrderedLikelihood(whole, whitening, List.of()), index.size(), instruments - 1, first);
        ControlFunctionReduction map =
                new ControlFunctionReduction(slopes, loading, index.levels().count() - 1);
        List<PostEstimation<OrderedBlock>> all = Concat.join(List.of(tests), postEstimation);
        return new ControlLikelihood(control, design, whitening, indexWhitening, map, all);
    }

    /** The full sample's standard deviation of w. */
    double unit() {
        return whitening.factor()[map.columns()][map.columns()];
    }

    @Override
    public List<String> parameters() {
        List<String> parameters = new ArrayList<>(control.index().parameters());
        parameters.addAll(List.of(ControlFunction.RESIDUAL, "first:" + Design.INTERCEPT));
        parameters.addAll(Concat.prefixed("first:", control.exogenous().names()));
        parameters.add("error:sigma");
        return parameters;
    }

    @Override
    public double[][] basis() {
        double[][] basis = control.index().basis(indexWhitening, map.sigmaAt() + 1);
        double[][] inverse = whitening.inverse();
        basis[map.residualAt()][map.residualAt()] = 1 / unit();
        for (int j = 0; j < map.columns(); j++) {
            for (int k = 0; k < map.columns(); k++) {
                basis[map.firstAt() + j][map.firstAt() + k] = unit() * inverse[j][k];
            }
        }
        basis[map.sigmaAt()][map.sigmaAt()] = unit();
        return basis;
    }

    @Override
    public OrderedBlock prepare(ModelFrame frame) {
        return OrderedBlock.of(frame, control.index(), design, whitening, postEstimation);
    }

    @Override
    public Objective weigh(OrderedBlock block, double[] weights) {
        OrderedBlockObjective probit = new OrderedBlockObjective(block, block.sort(weights));
        double[][] moments = block.crossProducts(probit.weights());
        return new Objective() {
            @Override
            public double evaluate(double[] point, double[] gradient) {
                double[] sums =
                        map.join(point, BatchObjective.gradientThenValue(probit, map.reduce(point)), moments, unit());
                System.arraycopy(sums, 0, gradient, 0, point.length);
                return sums[point.length];
            }

            @Override
            public double[][] information(double[] point) {
                double[] reduced = map.reduce(point);
                return map.information(
                        point, BatchObjective.gradientThenValue(probit, reduced), probit.information(reduced), moments);
            }
        };
    }

    @Override
    public BatchObjective weighAll(Resamples.WeightedBlock<OrderedBlock> batch, int count) {
        OrderedBlock block = batch.block();
        List<RowWeights> weights = block.sort(batch.first(count));
        BatchObjective probit = block.weighAll(weights);
        double[][][] moments = block.crossProducts(weights, batch.grouped());
        return requests -> {
            List<EvaluationRequest> reduced = requests.stream()
                    .map(request ->
                            new EvaluationRequest(request.resample(), map.reduce(request.point()), request.need()))
                    .toList();
            double[][] sums = probit.evaluate(reduced);
            for (int k = 0; k < sums.length; k++) {
                EvaluationRequest request = requests.get(k);
                sums[k] = map.join(request.point(), sums[k], moments[request.resample()], unit());
            }
            return sums;
        };
    }

    @Override
    public boolean hasInformation() {
        return true;
    }

    @Override
    public Scores<OrderedBlock> scores(double[] point) {
        return (block, sink) -> {
            double[][] jacobian = map.jacobian(point);
            double[] loading = map.residual(point);
            double[] probit = new double[map.columns() + map.cuts()];
            double[] regressors = new double[loading.length];
            OrderedRow.each(block, map.reduce(point), row -> {
                row.scores(probit);
                row.regressors(regressors);
                double residual = Matrices.dot(loading, regressors);
                double[] scores = Matrices.times(jacobian, probit);
                map.addFirstStage(
                        scores, Matrices.scaled(residual, regressors), residual * residual, 1, point[map.sigmaAt()]);
                sink.accept(row.number(), scores);
            });
        };
    }

    /** The probit's leverage, plus that of the first stage's slopes. */
    @Override
    public Optional<Scores<OrderedBlock>> leverages(double[] point, double[][] covariance) {
        double[][] ofProbit = Matrices.sandwich(Matrices.transpose(map.jacobian(point)), covariance);
        double[][] ofFirstStage = Arrays.stream(covariance, map.firstAt(), map.sigmaAt())
                .map(row -> Arrays.copyOfRange(row, map.firstAt(), map.sigmaAt()))
                .toArray(double[][]::new);
        double variance = point[map.sigmaAt()] * point[map.sigmaAt()];
        return Optional.of((block, sink) -> {
            double[] regressors = new double[map.columns() + 1];
            OrderedRow.each(block, map.reduce(point), row -> {
                row.regressors(regressors);
                double first = Matrices.quadratic(ofFirstStage, Arrays.copyOf(regressors, map.columns())) / variance;
                sink.accept(row.number(), new double[] {row.leverage(ofProbit) + first});
            });
        });
    }

    @Override
    public Leverage<OrderedBlock> partialLeverage(double[] point) {
        return Leverage.ofRoots((block, sink) -> {
            double[][] jacobian = map.jacobian(point);
            double sigma = point[map.sigmaAt()];
            double[] regressors = new double[map.columns() + 1];
            double[] ofSigma = new double[point.length];
            ofSigma[map.sigmaAt()] = Math.sqrt(2) / sigma;
            double[] ofFirstStage = new double[point.length];
            OrderedRow.each(block, map.reduce(point), row -> {
                row.roots(root -> sink.accept(row.number(), Matrices.times(jacobian, root)));
                row.regressors(regressors);
                System.arraycopy(Matrices.scaled(1 / sigma, regressors), 0, ofFirstStage, map.firstAt(), map.columns());
                sink.accept(row.number(), ofFirstStage);
                sink.accept(row.number(), ofSigma);
            });
        });
    }

    @Override
    public Optional<Scores<OrderedBlock>> logDensities(double[] point) {
        return Optional.of((block, sink) -> {
            double[] loading = map.residual(point);
            double[] regressors = new double[loading.length];
            double sigma = point[map.sigmaAt()];
            OrderedRow.each(block, map.reduce(point), row -> {
                row.regressors(regressors);
                double first = Normal.logDensity(Matrices.dot(loading, regressors) / sigma) - Math.log(unit() * sigma);
                sink.accept(row.number(), new double[] {row.interval.logProbability() + first});
            });
        });
    }

    @Override
    public int revision() {
        return LevelProbabilities.revision(postEstimation);
    }

    @Override
    public List<Constraint> constraints() {
        return control.index().constraints(map.sigmaAt() + 1);
    }

    @Override
    public StartValues<OrderedBlock> startValues() {
        return new ControlStartValues(this, control.index(), map);
    }

    @Override
    public Diagnosis<OrderedBlock> diagnosis() {
        return new Separation(control.index(), indexWhitening, design, whitening, control.endogenous(), map);
    }

    @Override
    public Optional<OutcomeSimulator> simulator(double[] parameters) {
        return Optional.of((frame, random) -> control.simulate(frame, parameters, random));
    }

    @Override
    public Map<String, double[]> predict(ModelFrame frame, double[] parameters) {
        return control.index().thresholds().predict(frame, parameters, control.correction(frame, parameters));
    }
}
