package dev.flypaper.design;

import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Schema;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Marginal effects on a response that depends on one or more indices Xb: the derivative by each numeric variable, through every
 * regressor that uses it, and the change from each factor's base to each of its other levels, in every regressor that uses
 * its column.
 *
 * @param levels of the factors, each of which is compared with its base
 * @param names the variables, and then the levels' dummies
 */
public record MarginalEffects(Design design, List<String> variables, List<ModelFrame.Level> levels, List<String> names)
        implements Serializable {

    /** Some responses, each summed over the weighted rows of a block. */
    public interface Response {
        /** The sums of the responses, from the indices as [index][row]. */
        double[] sums(double[][] indices);

        /** The derivatives of the sums, for each of some rates at which every row's indices change. */
        List<double[]> derivatives(double[][] indices, List<double[][]> rates);
    }

    public static MarginalEffects of(Schema schema, Design design) {
        List<String> variables = new ArrayList<>(design.variables());
        variables.removeAll(schema.entries().factorColumns());
        Map<String, ModelFrame.Level> dummies = new LinkedHashMap<>();
        design.regressors().stream()
                .flatMap(regressor -> regressor.factors().stream())
                .forEach(factor -> {
                    for (int code = 1; code < schema.levels(factor).size(); code++) {
                        dummies.putIfAbsent(Regressor.dummy(schema, factor, code), new ModelFrame.Level(factor, code));
                    }
                });
        dummies.keySet().removeAll(schema.entries().omitted());
        return new MarginalEffects(
                design,
                variables,
                List.copyOf(dummies.values()),
                Concat.join(variables, List.copyOf(dummies.keySet())));
    }

    /** For each of the {@link #names}, its effect on the sums. The offset is a part of the first index that is held where it is. */
    public List<double[]> sums(ModelFrame frame, double[][] coefficients, double[] offset, Response response) {
        Function<DesignMatrix, double[][]> times = matrix ->
                Arrays.stream(coefficients).map(each -> matrix.times(each, 0)).toArray(double[][]::new);
        Function<ModelFrame, double[][]> indices = rows -> {
            double[][] found = times.apply(design.matrix(rows));
            Matrices.addTo(found[0], 1, offset);
            return found;
        };
        List<double[][]> rates = variables.stream()
                .map(variable -> times.apply(design.derivative(frame, variable)))
                .toList();
        double[][] observed = indices.apply(frame);
        List<double[]> effects = new ArrayList<>(response.derivatives(observed, rates));
        Function<ModelFrame.Level, double[]> at = level -> {
            double[][] held = indices.apply(frame.at(level));
            return Arrays.stream(held).allMatch(Matrices::isFinite)
                    ? response.sums(held)
                    : Matrices.scaled(Double.NaN, response.sums(observed));
        };
        Map<String, double[]> bases = new HashMap<>();
        for (ModelFrame.Level level : levels) {
            effects.add(Matrices.plus(
                    at.apply(level),
                    -1,
                    bases.computeIfAbsent(level.factor(), factor -> at.apply(new ModelFrame.Level(factor, 0)))));
        }
        return effects;
    }
}
