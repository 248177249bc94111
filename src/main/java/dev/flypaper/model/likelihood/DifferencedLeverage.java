package dev.flypaper.model.likelihood;

import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.Leverage;
import dev.flypaper.sample.Scores;
import java.util.Arrays;
import java.util.SortedMap;
import java.util.TreeMap;

/** A row's −a'·∂s/∂θ·a, for its scores s and a term's influence a, or 0 where its log-density is not concave. */
record DifferencedLeverage<B>(Likelihood<B> likelihood, double[] point) implements Leverage<B> {
    private static final double STEP = 1e-3;

    @Override
    public Scores<B> on(double[][] influence) {
        return (block, sink) -> {
            SortedMap<Integer, double[]> rows = new TreeMap<>();
            for (int term = 0; term < influence.length; term++) {
                double[] direction = influence[term];
                double length = STEP / Math.sqrt(Matrices.dot(direction, direction));
                int place = term;
                for (double step : Double.isFinite(length) ? new double[] {length, -length} : new double[0]) {
                    likelihood
                            .scores(Matrices.plus(point, step, direction))
                            .visit(
                                    block,
                                    (row, scores) ->
                                            rows.computeIfAbsent(row, absent -> new double[influence.length])[place] -=
                                                    Matrices.dot(direction, scores) / (2 * step));
                }
            }
            rows.forEach((row, values) -> sink.accept(
                    row, Arrays.stream(values).map(value -> Math.max(0, value)).toArray()));
        };
    }
}
