package dev.flypaper.model.ordered;

import dev.flypaper.numeric.ArrayMath;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.optimize.Constraint;
import dev.flypaper.optimize.LinearConstraint;
import dev.flypaper.sample.ModelFrame;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * The equation P(y ≤ j) = Φ(cut_j − x'b), in the user's units. Its parameters, the slopes and then the cuts, come first
 * in every model here.
 *
 * @param names of the regressors' design columns
 */
record LatentIndex(OutcomeLevels levels, List<String> regressors, List<String> names) implements Serializable {
    /** Cuts closer than this have met. */
    private static final double LEAST_GAP = 1e-9;

    int slopes() {
        return names.size();
    }

    int size() {
        return slopes() + levels.count() - 1;
    }

    List<String> parameters() {
        return Stream.concat(names.stream(), levels.cuts().stream()).toList();
    }

    /** Keeps the cuts in order, in points of this size. */
    List<Constraint> constraints(int size) {
        List<String> cuts = levels.cuts();
        List<Constraint> constraints = new ArrayList<>();
        for (int j = 1; j < cuts.size(); j++) {
            double[] gap = new double[size];
            gap[slopes() + j] = 1;
            gap[slopes() + j - 1] = -1;
            constraints.add(new LinearConstraint(cuts.get(j) + " falls to " + cuts.get(j - 1), gap, LEAST_GAP));
        }
        return constraints;
    }

    /** Fills this equation's corner of a basis. Centring the regressors moves every cut alike. */
    void fillBasis(double[][] basis, Whitening whitening) {
        double[][] inverse = whitening.inverse();
        for (int j = 0; j < size(); j++) {
            for (int k = 0; k < slopes(); k++) {
                basis[j][k] = j < slopes() ? inverse[j + 1][k + 1] : -inverse[0][k + 1];
            }
            if (j >= slopes()) {
                basis[j][j] = 1;
            }
        }
    }

    /** A point within 1/2 of the one at which no regressor matters. The cuts move together, so they keep their order. */
    double[] spread(double[] unit, double[] marginalCuts) {
        double[] point = new double[unit.length];
        Arrays.setAll(
                point,
                j -> j >= slopes() && j < size() ? marginalCuts[j - slopes()] + unit[slopes()] - 0.5 : unit[j] - 0.5);
        return point;
    }

    /** x'b on each row, in an array of padded length. */
    double[] values(ModelFrame frame, double[] parameters) {
        return combine(frame, regressors, parameters, 0);
    }

    /** The regressors' design columns times the parameters that begin at a position. */
    static double[] combine(ModelFrame frame, List<String> regressors, double[] parameters, int from) {
        double[] sum = new double[ArrayMath.padded(frame.size())];
        int at = from;
        for (String regressor : regressors) {
            if (frame.schema().isFactor(regressor)) {
                int[] codes = frame.codes(regressor);
                for (int i = 0; i < codes.length; i++) {
                    sum[i] += codes[i] == 0 ? 0 : parameters[at + codes[i] - 1];
                }
                at += frame.schema().levels(regressor).size() - 1;
            } else {
                double[] column = frame.numbers(regressor);
                double slope = parameters[at++];
                for (int i = 0; i < column.length; i++) {
                    sum[i] += slope * column[i];
                }
            }
        }
        return sum;
    }

    /** The frame with an outcome drawn for each row's index. */
    ModelFrame draw(ModelFrame frame, double[] index, double[] parameters, RandomStream random) {
        int[] drawn = new int[frame.size()];
        for (int i = 0; i < drawn.length; i++) {
            double latent = index[i] + random.normal();
            while (drawn[i] < levels.count() - 1 && latent > parameters[slopes() + drawn[i]]) {
                drawn[i]++;
            }
        }
        return frame.withLabels(levels.outcome(), levels.names(), drawn);
    }
}
