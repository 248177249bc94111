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
import org.jspecify.annotations.Nullable;

/**
 * The average marginal effects on each level's probability. An endogenous regressor's first-stage residual is held where
 * it is.
 *
 * @param linked whether a factor's column is used by another regressor, which the first release did not follow
 */
record LevelProbabilities(
        LatentIndex index,
        MarginalEffects effects,
        @Nullable ControlFunction control,
        boolean linked) implements PostEstimation<OrderedBlock> {

    static int revision(List<PostEstimation<OrderedBlock>> parts) {
        return parts.stream().anyMatch(part -> part instanceof LevelProbabilities own && own.linked) ? 1 : 0;
    }

    @Override
    public List<String> terms() {
        List<String> causes = effects.names();
        return index.levels().names().stream()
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
        double[] cuts = Arrays.copyOfRange(parameters, index.slopes(), index.size());
        double[] offset = control == null ? new double[weights.length] : control.correction(frame, parameters);
        List<double[]> effects =
                this.effects.sums(frame, parameters, offset, new Cumulative(index.link(), cuts, weights));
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
        private final Link link;
        private final double[] cuts;
        private final double[] weights;
        private final double[] z;
        private final double[] centred;
        private final double[] density;

        Cumulative(Link link, double[] cuts, double[] weights) {
            this.link = link;
            this.cuts = cuts;
            this.weights = weights;
            z = new double[ArrayMath.padded(weights.length)];
            centred = new double[z.length];
            density = new double[z.length];
        }

        @Override
        public double[] sums(double[] index) {
            return Arrays.stream(cuts)
                    .map(cut -> ArrayMath.best().dot(at(cut, index).centred, weights, weights.length))
                    .toArray();
        }

        @Override
        public List<double[]> derivatives(double[] index, List<double[]> rates) {
            double[][] derivatives = new double[rates.size()][cuts.length];
            for (int cut = 0; cut < cuts.length; cut++) {
                double[] weighted = Matrices.product(weights, at(cuts[cut], index).density);
                for (int c = 0; c < derivatives.length; c++) {
                    derivatives[c][cut] = -ArrayMath.best().dot(rates.get(c), weighted, weights.length);
                }
            }
            return List.of(derivatives);
        }

        private Cumulative at(double cut, double[] index) {
            for (int i = 0; i < index.length; i++) {
                z[i] = cut - index[i];
            }
            link.evaluate(z, centred, density);
            return this;
        }
    }
}
