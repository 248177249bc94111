package dev.flypaper.model.ordered;

import dev.flypaper.design.Design;
import dev.flypaper.design.Whitening;
import dev.flypaper.numeric.Concat;
import dev.flypaper.optimize.Constraint;
import dev.flypaper.optimize.LinearConstraint;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The equation P(y ≤ j) = F(cut_j − x'b), in the user's units. Its parameters, the slopes and then the cuts, come first
 * in every model here.
 *
 * @param marginalCuts those that give each level its share of the sample when no regressor matters
 */
record LatentIndex(Link link, OutcomeLevels levels, Design design, double[] marginalCuts) implements Serializable {
    /** Cuts closer than this have met. */
    static final double LEAST_GAP = 1e-9;

    static LatentIndex of(Link link, OutcomeLevels levels, Design design, WeightedSample<ModelFrame> rows) {
        return new LatentIndex(link, levels, design, levels.marginalCuts(link, rows));
    }

    int slopes() {
        return design.width();
    }

    int size() {
        return slopes() + levels.count() - 1;
    }

    List<String> parameters() {
        return Concat.join(design.names(), levels.cuts());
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

    /** A basis of this size, with this equation's corner filled. Centring the regressors moves every cut alike. */
    double[][] basis(Whitening whitening, int size) {
        double[][] basis = new double[size][size];
        double[][] inverse = whitening.inverse();
        for (int j = 0; j < size(); j++) {
            for (int k = 0; k < slopes(); k++) {
                basis[j][k] = j < slopes() ? inverse[j + 1][k + 1] : -inverse[0][k + 1];
            }
            if (j >= slopes()) {
                basis[j][j] = 1;
            }
        }
        return basis;
    }

    /** A point within 1/2 of the one at which no regressor matters. The cuts move together, so they keep their order. */
    double[] spread(double[] unit) {
        double[] point = new double[unit.length];
        Arrays.setAll(
                point,
                j -> j >= slopes() && j < size() ? marginalCuts[j - slopes()] + unit[slopes()] - 0.5 : unit[j] - 0.5);
        return point;
    }

    /** As an equation with nothing else in it. */
    Thresholds thresholds() {
        return new Thresholds(this, new Design(List.of()), new Design(List.of()));
    }
}
