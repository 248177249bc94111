package dev.flypaper.model.ordered;

import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.ModelFrame;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The first stage A = π0 + x'π + z'τ + w and the index x'b + b_A·A + c·w, in the user's units. After the index's own
 * parameters come c, then π0, π and τ, then the standard deviation of w. A is the index's last regressor.
 */
record ControlFunction(LatentIndex index, List<String> instruments) implements Serializable {
    static final String RESIDUAL = "control:residual";

    String endogenous() {
        return index.regressors().get(index.regressors().size() - 1);
    }

    List<String> x() {
        return index.regressors().subList(0, index.regressors().size() - 1);
    }

    List<String> exogenous() {
        return Stream.concat(x().stream(), instruments.stream()).toList();
    }

    /** The position of c. */
    int residualAt() {
        return index.size();
    }

    /** The position of π0. */
    int firstAt() {
        return index.size() + 1;
    }

    double[] index(ModelFrame frame, double[] parameters) {
        double[] values = index.values(frame, parameters);
        double[] fitted = fitted(frame, parameters);
        double[] actual = frame.numbers(endogenous());
        for (int i = 0; i < actual.length; i++) {
            values[i] += parameters[residualAt()] * (actual[i] - fitted[i]);
        }
        return values;
    }

    /** Draws A for every row, and then the outcomes. */
    ModelFrame simulate(ModelFrame frame, double[] parameters, RandomStream random) {
        double[] actual = fitted(frame, parameters);
        for (int i = 0; i < actual.length; i++) {
            actual[i] += parameters[parameters.length - 1] * random.normal();
        }
        ModelFrame drawn = frame.withNumbers(endogenous(), actual);
        return index.draw(drawn, index(drawn, parameters), parameters, random);
    }

    private double[] fitted(ModelFrame frame, double[] parameters) {
        double[] slopes = LatentIndex.combine(frame, exogenous(), parameters, firstAt() + 1);
        return IntStream.range(0, frame.size())
                .mapToDouble(i -> parameters[firstAt()] + slopes[i])
                .toArray();
    }
}
