package dev.flypaper.model.kinked;

import dev.flypaper.design.Design;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * The position of each parameter: the intercept, the slopes, the θ of demand, any γ, σ_h and σ_r.
 *
 * @param regressors the names of the design columns, which follow the intercept
 * @param effects the names of the θ
 */
record ParameterIndex(List<String> regressors, List<String> effects, boolean hasFlypaper) implements Serializable {
    List<String> names() {
        List<String> names = new ArrayList<>(List.of(Design.INTERCEPT));
        names.addAll(regressors);
        names.addAll(effects);
        if (hasFlypaper) {
            names.add(Preferences.FLYPAPER);
        }
        names.addAll(List.of(Preferences.TASTE, Preferences.NOISE));
        return List.copyOf(names);
    }

    int size() {
        return noise() + 1;
    }

    int firstEffect() {
        return regressors.size() + 1;
    }

    int lastEffect() {
        return regressors.size() + effects.size();
    }

    /** Meaningful only if {@link #hasFlypaper}. */
    int flypaper() {
        return lastEffect() + 1;
    }

    int taste() {
        return lastEffect() + (hasFlypaper ? 2 : 1);
    }

    int noise() {
        return taste() + 1;
    }

    Preferences read(double[] parameters) {
        return new Preferences(
                Arrays.copyOf(parameters, firstEffect()),
                effects(parameters),
                hasFlypaper ? parameters[flypaper()] : 1,
                parameters[taste()],
                parameters[noise()]);
    }

    double[] effects(double[] parameters) {
        return Arrays.copyOfRange(parameters, firstEffect(), lastEffect() + 1);
    }

    /** The held values in their places, and NaN elsewhere. */
    double[] place(Map<String, Double> held) {
        return names().stream()
                .mapToDouble(name -> held.getOrDefault(name, Double.NaN))
                .toArray();
    }

    /** A copy of the parameters with the values that {@link #place} placed. */
    static double[] overridden(double[] parameters, double[] held) {
        double[] result = parameters.clone();
        for (int j = 0; j < held.length; j++) {
            if (!Double.isNaN(held[j])) {
                result[j] = held[j];
            }
        }
        return result;
    }
}
