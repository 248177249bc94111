package dev.flypaper.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flypaper.design.RegressorDerivatives;
import dev.flypaper.job.Hocon;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.ClusterScoreSums;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Resamples;
import dev.flypaper.sample.Schema;
import dev.flypaper.sample.WeightedSample;
import dev.flypaper.sample.Weights;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Builds frames without Spark, and fits models to them as the engine would. */
public final class Samples {
    private final Map<String, double[]> numbers = new HashMap<>();
    private final Map<String, int[]> codes = new HashMap<>();
    private final Map<String, List<String>> levels = new HashMap<>();
    private final Map<String, String> factors = new HashMap<>();
    private final Set<String> texts = new HashSet<>();
    private final Map<String, List<String>> columns = new HashMap<>();
    private final Map<ModelFrame.Slope, double[]> slopes = new HashMap<>();
    private final int size;

    /** A bound model, its rows, and its fit. */
    public record Fitted<B>(Estimator<B> estimator, ModelFrame frame, WeightedSample<B> rows, Fit<B> fit) {
        public static <B> Fitted<B> of(Estimator<B> estimator, ModelFrame frame, Weights weights) {
            WeightedSample<B> rows = WeightedSample.of(estimator.prepare(frame), weights);
            return new Fitted<>(estimator, frame, rows, estimator.fit(rows));
        }

        public int index(String term) {
            assertThat(estimator.terms()).contains(term);
            return estimator.terms().indexOf(term);
        }

        public double value(String term) {
            return fit.estimate().values()[index(term)];
        }

        public double modelError(String term) {
            Linearization<B> linear = fit.linearize(rows, fit.estimate());
            return Math.sqrt(Matrices.quadratic(linear.covariance(), linear.jacobian()[index(term)]));
        }

        public double robustError(String term) {
            Linearization<B> linear = fit.linearize(rows, fit.estimate());
            double[] influence = linear.influence()[index(term)];
            return Math.sqrt(Matrices.quadratic(
                    ClusterScoreSums.of(rows, linear.scores(), influence.length).meat(), influence));
        }

        public TestResult test(String name) {
            return fit.diagnostics().tests().stream()
                    .filter(test -> test.name().equals(name))
                    .findFirst()
                    .orElseThrow();
        }

        public Estimate refit(Weights weights) {
            return fit.refit(Resamples.of(estimator.prepare(frame), List.of(weights)))
                    .get(0);
        }
    }

    public Samples(int size) {
        this.size = size;
    }

    /** The model in the body of a {@code model} block. */
    public static ModelSpec model(String hocon) {
        return Models.read(settings(hocon));
    }

    public static Settings settings(String hocon) {
        return Hocon.parse("model {\n" + hocon + "\n}").block("model");
    }

    public static Weights ones(int size) {
        return Weights.counts(Matrices.filled(size, 1));
    }

    public static Fitted<?> fit(String hocon, ModelFrame frame) {
        return fit(hocon, frame, ones(frame.size()));
    }

    public static Fitted<?> fit(String hocon, ModelFrame frame, Weights weights) {
        return Fitted.of(bind(hocon, frame, WeightedSample.of(frame, weights)), frame, weights);
    }

    /** Regressors must be plain columns where slopes away from the rows are needed. */
    public static Estimator<?> bind(String hocon, ModelFrame frame, WeightedSample<ModelFrame> rows) {
        RegressorDerivatives plainColumns = (regressors, column, points) -> points.stream()
                .map(point -> regressors.stream()
                        .mapToDouble(regressor -> regressor.equals(column) ? 1 : 0)
                        .toArray())
                .toArray(double[][]::new);
        return model(hocon).bind(frame.schema(), rows, plainColumns);
    }

    /** A plain numeric column. */
    public Samples number(String name, double[] values) {
        numbers.put(name, values);
        return slope(name, name, Matrices.filled(size, 1));
    }

    public Samples number(String name, IntToDoubleFunction value) {
        return number(name, IntStream.range(0, size).mapToDouble(value).toArray());
    }

    /** A regressor that is an expression of a column. */
    public Samples expression(String regressor, double[] values, String column, double[] slope) {
        numbers.put(regressor, values);
        return slope(regressor, column, slope);
    }

    /** A label that holds whole numbers. */
    public Samples label(String name, int[] values) {
        int[] sorted = Arrays.stream(values).distinct().sorted().toArray();
        levels.put(name, Arrays.stream(sorted).mapToObj(String::valueOf).toList());
        codes.put(
                name,
                Arrays.stream(values)
                        .map(value -> Arrays.binarySearch(sorted, value))
                        .toArray());
        return this;
    }

    /** A text column, which serves as a label or a factor. */
    public Samples text(String name, List<String> values) {
        List<String> sorted = values.stream().distinct().sorted().toList();
        levels.put(name, sorted);
        codes.put(
                name,
                values.stream()
                        .mapToInt(value -> Collections.binarySearch(sorted, value))
                        .toArray());
        factors.put(name, name);
        texts.add(name);
        return this;
    }

    public ModelFrame frame() {
        Schema schema = new Schema(size, levels, factors, texts, columns);
        return new ModelFrame(
                schema, LongStream.rangeClosed(1, size).toArray(), numbers, codes, Map.of(), slopes, Map.of());
    }

    private Samples slope(String regressor, String column, double[] slope) {
        columns.put(regressor, List.of(column));
        slopes.put(new ModelFrame.Slope(regressor, column), slope);
        return this;
    }
}
