package dev.flypaper.model.ordered;

import dev.flypaper.design.MarginalEffects;
import dev.flypaper.model.likelihood.PostEstimation;
import dev.flypaper.numeric.ArrayMath;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.WeightedSample;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The average marginal effects on each level's probability. An endogenous regressor's first-stage residual is held where
 * it is.
 *
 * @param linked whether a factor's column is used by another regressor, which the first release did not follow
 */
record LevelProbabilities(
        Thresholds thresholds,
        MarginalEffects effects,
        @Nullable ControlFunction control,
        boolean linked) implements PostEstimation<OrderedBlock> {

    static int revision(List<PostEstimation<OrderedBlock>> parts) {
        return parts.stream().anyMatch(part -> part instanceof LevelProbabilities own && own.linked) ? 1 : 0;
    }

    @Override
    public List<String> terms() {
        List<String> causes = effects.names();
        return thresholds.index().levels().names().stream()
                .flatMap(level -> Concat.prefixed("ame:" + level + ":", causes).stream())
                .toList();
    }

    @Override
    public double[] values(WeightedSample<OrderedBlock> rows, double[] parameters) {
        double[] sums =
                rows.sum((block, weights) -> sums(Objects.requireNonNull(block.frame()), weights.values(), parameters));
        return Matrices.scaled(1 / sums[sums.length - 1], Arrays.copyOf(sums, sums.length - 1));
    }

    /** The weighted sums in the order of the terms, and then the total weight. */
    private double[] sums(ModelFrame frame, double[] weights, double[] parameters) {
        double[] cuts = thresholds.cuts(parameters);
        double[] offset = control == null ? new double[weights.length] : control.correction(frame, parameters);
        List<double[]> effects = this.effects.sums(
                frame, thresholds.coefficients(parameters), offset, new Cumulative(thresholds, cuts, weights));
        double[] sums = new double[effects.size() * (cuts.length + 1) + 1];
        for (int cause = 0; cause < effects.size(); cause++) {
            for (int cut = 0; cut < cuts.length; cut++) {
                sums[cut * effects.size() + cause] += effects.get(cause)[cut];
                sums[(cut + 1) * effects.size() + cause] -= effects.get(cause)[cut];
            }
        }
        sums[sums.length - 1] = Matrices.sum(weights);
        return sums;
    }

    /** Σ weight·(P(y ≤ j) − 1/2) at each cut. The half cancels in any change. */
    private static final class Cumulative implements MarginalEffects.Response {
        private final Thresholds thresholds;
        private final double[] cuts;
        private final double[] weights;
        private final double[] z;
        private final double[] centred;
        private final double[] density;

        Cumulative(Thresholds thresholds, double[] cuts, double[] weights) {
            this.thresholds = thresholds;
            this.cuts = cuts;
            this.weights = weights;
            z = new double[ArrayMath.padded(weights.length)];
            centred = new double[z.length];
            density = new double[z.length];
        }

        @Override
        public double[] sums(double[][] indices) {
            double[] precisions = thresholds.precisions(indices);
            return IntStream.range(0, cuts.length)
                    .mapToDouble(cut -> {
                        locate(cut, indices, precisions);
                        for (int i = 0; i < z.length; i++) {
                            centred[i] = z[i] > 0 ? 0.5 - centred[i] : centred[i] - 0.5;
                        }
                        return ArrayMath.best().dot(centred, weights, weights.length);
                    })
                    .toArray();
        }

        /** With z = (cut − index)/scale, dF = −f·(d index/scale + z·d ln scale). */
        @Override
        public List<double[]> derivatives(double[][] indices, List<double[][]> rates) {
            double[] precisions = thresholds.precisions(indices);
            double[][] derivatives = new double[rates.size()][cuts.length];
            for (int cut = 0; cut < cuts.length; cut++) {
                locate(cut, indices, precisions);
                double[] weighted = Matrices.product(weights, density);
                double[] ofIndex = Matrices.product(weighted, precisions);
                double[] ofScale = Matrices.product(weighted, z);
                for (int c = 0; c < derivatives.length; c++) {
                    double[][] rate = rates.get(c);
                    derivatives[c][cut] = -ArrayMath.best().dot(thresholds.indexAt(cut, rate), ofIndex, weights.length)
                            - (thresholds.hasScale()
                                    ? ArrayMath.best().dot(rate[rate.length - 1], ofScale, weights.length)
                                    : 0);
                }
            }
            return List.of(derivatives);
        }

        private void locate(int cut, double[][] indices, double[] precisions) {
            double[] index = thresholds.indexAt(cut, indices);
            for (int i = 0; i < index.length; i++) {
                z[i] = (cuts[cut] - index[i]) * precisions[i];
            }
            thresholds.index().link().tails(z, centred, density, z.length);
        }
    }
}
