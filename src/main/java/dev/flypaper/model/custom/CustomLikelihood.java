package dev.flypaper.model.custom;

import dev.flypaper.api.Parameter;
import dev.flypaper.model.OutcomeSimulator;
import dev.flypaper.model.custom.RowFunction.RowBlock;
import dev.flypaper.model.likelihood.Likelihood;
import dev.flypaper.model.likelihood.StartValues;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.optimize.Constraint;
import dev.flypaper.optimize.Objective;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Scores;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * A user's likelihood in calibrated coordinates.
 *
 * @param directions the change in the parameters for each coordinate
 * @param free the coordinates that are not fixed, along which alone it is differenced
 * @param centre where calibration ended
 * @param given the user's start
 */
record CustomLikelihood(RowFunction function, double[][] directions, int[] free, double[] centre, double[] given)
        implements Likelihood<RowBlock>, StartValues<RowBlock> {
    private static final int SCATTERED_STARTS = 8;

    @Override
    public List<String> parameters() {
        return function.parameters().stream().map(Parameter::name).toList();
    }

    @Override
    public double[][] basis() {
        return Matrices.transpose(directions);
    }

    @Override
    public RowBlock prepare(ModelFrame frame) {
        return function.lay(frame);
    }

    @Override
    public Objective weigh(RowBlock block, double[] weights) {
        double[][] moving = moving();
        return (point, gradient) -> {
            double[] sums = function.slopesThenValue(block, weights, Matrices.times(point, directions), moving);
            scatter(sums, gradient);
            return sums[free.length];
        };
    }

    @Override
    public Scores<RowBlock> scores(double[] point) {
        return (block, sink) -> {
            double[] scores = new double[point.length];
            function.visit(block, row -> true, Matrices.times(point, directions), moving(), (row, slopes) -> {
                scatter(slopes, scores);
                sink.accept(row, scores);
            });
        };
    }

    @Override
    public Optional<Scores<RowBlock>> logDensities(double[] point) {
        return Optional.of((block, sink) -> {
            double[] parameters = Matrices.times(point, directions);
            for (int row = 0; row < block.outcomes().length; row++) {
                sink.accept(row, new double[] {
                    function.likelihood().logLikelihood(parameters, block.outcomes()[row], block.x()[row])
                });
            }
        });
    }

    private double[][] moving() {
        return Arrays.stream(free).mapToObj(k -> directions[k]).toArray(double[][]::new);
    }

    private void scatter(double[] slopes, double[] gradient) {
        Arrays.fill(gradient, 0);
        for (int k = 0; k < free.length; k++) {
            gradient[free[k]] = slopes[k];
        }
    }

    @Override
    public List<Constraint> constraints() {
        return function.bounds(new double[centre.length], directions);
    }

    @Override
    public StartValues<RowBlock> startValues() {
        return this;
    }

    @Override
    public List<double[]> defaults() {
        if (isUnimodal()) {
            return List.of(centre);
        }
        RandomStream random = new RandomStream(0);
        Stream<double[]> scattered = Stream.generate(() -> spread(
                DoubleStream.generate(random::uniform).limit(centre.length).toArray()));
        return Stream.concat(Stream.of(centre, given), scattered.limit(SCATTERED_STARTS))
                .toList();
    }

    /** Within about one row's standard error of the centre, and never more than halfway to a bound. */
    @Override
    public double[] spread(double[] unit) {
        double[] parameters = centre.clone();
        for (int k : free) {
            Matrices.addTo(parameters, 2 * unit[k] - 1, directions[k]);
        }
        for (int j : free) {
            Parameter parameter = function.parameters().get(j);
            parameters[j] = Math.max(
                    (centre[j] + parameter.lower()) / 2, Math.min((centre[j] + parameter.upper()) / 2, parameters[j]));
        }
        return parameters;
    }

    @Override
    public boolean isUnimodal() {
        return function.likelihood().hasSinglePeak();
    }

    @Override
    public Optional<OutcomeSimulator> simulator(double[] parameters) {
        return Optional.of((frame, random) -> simulate(frame, parameters, random));
    }

    private ModelFrame simulate(ModelFrame frame, double[] parameters, RandomStream random) {
        RandomGenerator generator = new RandomGenerator() {
            @Override
            public long nextLong() {
                return random.nextLong();
            }

            @Override
            public double nextGaussian() {
                return random.normal();
            }
        };
        double[] outcomes = Arrays.stream(function.lay(frame).x())
                .mapToDouble(x -> function.likelihood().simulate(parameters, x, generator))
                .toArray();
        return frame.withNumbers(function.outcome(), outcomes);
    }
}
