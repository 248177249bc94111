package dev.flypaper.model.ordered;

import dev.flypaper.design.Regressors;
import dev.flypaper.model.Diagnostics;
import dev.flypaper.model.Estimate;
import dev.flypaper.model.TestResult;
import dev.flypaper.model.leastsquares.FirstStage;
import dev.flypaper.model.likelihood.Likelihood;
import dev.flypaper.model.likelihood.MaximumLikelihood;
import dev.flypaper.numeric.Cholesky;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.optimize.Constraint;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Schema;
import dev.flypaper.sample.Scores;
import dev.flypaper.sample.WeightedSample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The ordered probit and its endogenous regressor's first stage, maximized jointly. See {@link ControlFunctionReduction}.
 *
 * @param names of the design columns of x, z and A
 * @param whitening of those columns
 * @param indexWhitening of x and A alone
 */
record ControlLikelihood(
        ControlFunction control,
        List<String> names,
        Whitening whitening,
        Whitening indexWhitening,
        ControlFunctionReduction map,
        double[] marginalCuts,
        TestResult firstStage,
        Additions additions)
        implements Likelihood<OrderedBlock> {

    static ControlLikelihood bind(
            LatentIndex index,
            List<String> instruments,
            Schema schema,
            WeightedSample<ModelFrame> rows,
            Additions additions) {
        ControlFunction control = new ControlFunction(index, instruments);
        List<String> names = schema.names(regressors(control));
        QrFactor triangle = Regressors.withConstant(rows, regressors(control));
        Regressors.requireIndependent(triangle, names);
        int last = names.size();
        int[] inIndex = IntStream.concat(IntStream.range(0, index.slopes()), IntStream.of(last))
                .toArray();
        Whitening whitening = Whitening.of(triangle);
        Whitening indexWhitening = Whitening.of(triangle.select(inIndex));
        double[][] slopes = new double[last][];
        for (int j = 0; j < last; j++) {
            double[] row = whitening.factor()[j + 1];
            double[] onIndex = Matrices.times(
                    Arrays.stream(inIndex).mapToDouble(k -> row[k]).toArray(), indexWhitening.inverse());
            slopes[j] = Arrays.copyOfRange(onIndex, 1, onIndex.length);
        }
        double[] loading =
                Matrices.scaled(1 / whitening.factor()[last][last], Matrices.transpose(whitening.factor())[last]);
        return new ControlLikelihood(
                control,
                names,
                whitening,
                indexWhitening,
                new ControlFunctionReduction(slopes, loading, index.levels().count() - 1),
                index.levels().marginalCuts(rows),
                FirstStage.test(rows, "first-stage", control.endogenous(), control.x(), instruments),
                additions.after(new ErrorCorrelation(control.residualAt())));
    }

    private static List<String> regressors(ControlFunction control) {
        return Stream.concat(control.exogenous().stream(), Stream.of(control.endogenous()))
                .toList();
    }

    /** The full sample's standard deviation of w. */
    private double unit() {
        return whitening.factor()[names.size()][names.size()];
    }

    @Override
    public List<String> parameters() {
        List<String> parameters = new ArrayList<>(control.index().parameters());
        parameters.addAll(List.of(ControlFunction.RESIDUAL, "first:" + Regressors.INTERCEPT));
        names.subList(0, names.size() - 1).forEach(name -> parameters.add("first:" + name));
        parameters.add("error:sigma");
        return parameters;
    }

    @Override
    public double[][] basis() {
        double[][] basis = new double[map.sigmaAt() + 1][map.sigmaAt() + 1];
        control.index().fillBasis(basis, indexWhitening);
        basis[map.residualAt()][map.residualAt()] = 1 / unit();
        for (int j = 0; j < map.columns(); j++) {
            for (int k = 0; k < map.columns(); k++) {
                basis[map.firstAt() + j][map.firstAt() + k] = unit() * whitening.inverse()[j][k];
            }
        }
        basis[map.sigmaAt()][map.sigmaAt()] = unit();
        return basis;
    }

    @Override
    public OrderedBlock prepare(ModelFrame frame) {
        return OrderedBlock.of(frame, control.index().levels(), regressors(control), whitening, additions.needFrames());
    }

    @Override
    public Part weigh(OrderedBlock block, double[] weights) {
        OrderedBlockObjective probit = new OrderedBlockObjective(block, block.sort(weights));
        double[][] moments = block.crossProducts(probit.weights());
        return new Part() {
            @Override
            public double evaluate(double[] point, double[] gradient) {
                double[] sums = map.join(point, probit.gradientThenValue(map.reduce(point)), moments, unit());
                System.arraycopy(sums, 0, gradient, 0, point.length);
                return sums[point.length];
            }

            @Override
            public double[][] information(double[] point) {
                double[] reduced = map.reduce(point);
                return map.information(point, probit.gradientThenValue(reduced), probit.information(reduced), moments);
            }
        };
    }

    @Override
    public Parts weighAll(OrderedBlock block, List<double[]> weights) {
        List<double[]> sorted = weights.stream().map(block::sort).toList();
        List<double[][]> moments = sorted.stream().map(block::crossProducts).toList();
        return probes -> {
            List<Probe> reduced = probes.stream()
                    .map(probe -> new Probe(probe.resample(), map.reduce(probe.point()), probe.needsValue()))
                    .toList();
            double[][] sums = OrderedKernel.BEST.evaluate(block, sorted, reduced);
            Arrays.setAll(
                    sums,
                    k -> map.join(
                            probes.get(k).point(),
                            sums[k],
                            moments.get(probes.get(k).resample()),
                            unit()));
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
    public List<Constraint> constraints() {
        return control.index().constraints(map.sigmaAt() + 1);
    }

    @Override
    public List<double[]> starts() {
        return List.of(spread(Matrices.filled(map.sigmaAt() + 1, 0.5)));
    }

    /** Around the least-squares first stage. */
    @Override
    public double[] spread(double[] unit) {
        double[] point = control.index().spread(unit, marginalCuts);
        for (int k = 0; k < map.columns(); k++) {
            point[map.firstAt() + k] += map.loading()[k];
        }
        point[map.sigmaAt()] = Math.exp(point[map.sigmaAt()]);
        return Matrices.times(basis(), point);
    }

    /** The two-step estimate. With weak instruments a joint climb can run off where the first stage changes sign. */
    @Override
    public Optional<double[]> restart(WeightedSample<OrderedBlock> rows) {
        double[][] moments =
                rows.reduce((block, weights) -> block.crossProducts(block.sort(weights.values())), Matrices::plus);
        double[][] exogenous = Arrays.stream(moments)
                .limit(map.columns())
                .map(row -> Arrays.copyOf(row, map.columns()))
                .toArray(double[][]::new);
        return Cholesky.of(exogenous)
                .map(factor -> secondStep(
                        rows, factor.solve(Arrays.copyOf(Matrices.times(moments, map.loading()), map.columns()))))
                .filter(Estimate::usable)
                .map(Estimate::values);
    }

    private Estimate secondStep(WeightedSample<OrderedBlock> rows, double[] firstStep) {
        double[] point = control.index().spread(Matrices.filled(map.sigmaAt() + 1, 0.5), marginalCuts);
        System.arraycopy(firstStep, 0, point, map.firstAt(), firstStep.length);
        point[map.sigmaAt()] = 1;
        double[] start = Matrices.times(basis(), point);
        Map<String, Double> held = new HashMap<>();
        for (int j = map.firstAt(); j < map.sigmaAt(); j++) {
            held.put(parameters().get(j), start[j]);
        }

        return MaximumLikelihood.of(this, held).climbOnce(rows, start);
    }

    @Override
    public boolean singlePeak() {
        return true;
    }

    @Override
    public Optional<String> screen(WeightedSample<OrderedBlock> rows) {
        return control.index().levels().lost(rows);
    }

    @Override
    public Optional<String> diagnose(WeightedSample<OrderedBlock> rows, double[] direction) {
        // Where instruments lose all their force, it is c that runs away, against A's slope.
        boolean unidentified =
                Math.abs(direction[map.residualAt()]) > 0.05 * Math.sqrt(Matrices.dot(direction, direction));
        return Separation.collinearity(rows, whitening, names)
                .or(() -> unidentified
                        ? Optional.of("the instruments do not identify the slope of '" + control.endogenous() + "'")
                        : Separation.along(control.index(), indexWhitening, Matrices.times(basis(), direction)));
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
        LatentIndex all = new LatentIndex(control.index().levels(), regressors(control), names);
        ControlTests tests = new ControlTests(
                new OrderedLikelihood(all, whitening, marginalCuts, new Additions(List.of())), unit(), rows, summit);
        List<TestResult> results = new ArrayList<>();
        tests.exogeneity().ifPresent(results::add);
        if (parameters().stream().noneMatch(summit::isFixed)) {
            tests.overidentification(map.columns() - map.slopeCount() - 1).ifPresent(results::add);
        }
        results.add(firstStage);
        return additions.diagnostics(
                summit, results, FirstStage.warning(firstStage).stream().toList());
    }

    @Override
    public ModelFrame simulate(ModelFrame frame, double[] parameters, RandomStream random) {
        return control.simulate(frame, parameters, random);
    }
}
