package dev.flypaper.design;

import dev.flypaper.api.InputException;
import dev.flypaper.message.MessageText;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.Blocks;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * x·∂X/∂x for one variable x, at the means of each group of rows. Times the coefficients, it is the change in the index
 * for a proportional change in x, from which each model's elasticity follows.
 *
 * @param means of x, by group
 * @param gradients as [group][column of the design]; NaN where a regressor has no derivative
 */
public record SemiElasticity(String variable, double[] means, double[][] gradients) implements Serializable {

    /** One for each of the variables, for groups whose codes the function gives. */
    public static List<SemiElasticity> atMeans(
            Design design,
            List<String> variables,
            WeightedSample<ModelFrame> rows,
            Blocks.Pass<ModelFrame, int[]> codes,
            int groups,
            RegressorDerivatives derivatives) {
        if (variables.isEmpty()) {
            return List.of();
        }
        List<String> used = design.variables();
        double[][] means = rows.reduce(
                        (frame, weights) -> GroupSums.of(
                                codes.over(frame), groups, DesignMatrix.ofNumbers(frame, used), weights.values()),
                        GroupSums::merge)
                .means();
        double[][] shares = rows.reduce(
                        (frame, weights) ->
                                GroupSums.of(codes.over(frame), groups, design.indicators(frame), weights.values()),
                        GroupSums::merge)
                .means();
        List<Map<String, Double>> points = IntStream.range(0, groups)
                .mapToObj(group ->
                        used.stream().collect(Collectors.toMap(name -> name, name -> means[used.indexOf(name)][group])))
                .toList();
        return variables.stream()
                .map(variable -> {
                    double[] own = means[used.indexOf(variable)];
                    double[][] slopes = design.derivative(derivatives, points, shares, variable);
                    Arrays.setAll(slopes, group -> Matrices.scaled(own[group], slopes[group]));
                    return new SemiElasticity(variable, own, slopes);
                })
                .toList();
    }

    /** Refuses a variable, listed under a job key, that no regressor uses. */
    public static void requireUsed(Design design, List<String> variables, String key) {
        List<String> used = design.variables();
        for (String variable : variables) {
            if (!used.contains(variable)) {
                throw new InputException(key + " lists '" + variable + "', which is not a numeric column used by "
                        + MessageText.list(design.regressors().stream()
                                .map(Regressor::expression)
                                .toList()) + "." + (used.isEmpty() ? "" : MessageText.choices(variable, used)));
            }
        }
    }
}
