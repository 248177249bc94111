package dev.flypaper.model.ordered;

import dev.flypaper.numeric.ArrayMath;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Schema;
import dev.flypaper.sample.WeightedSample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * Each level's mean change in probability: the derivative by a column, through every regressor that uses it, or a
 * dummy's change from its factor's base. An endogenous regressor's first-stage residual is held where it is.
 *
 * @param columns the numeric columns behind the regressors
 * @param positions where each regressor's slopes begin among the parameters
 */
record MarginalEffects(
        LatentIndex index, List<String> instruments, List<String> columns, int[] positions, List<String> terms)
        implements Addition {

    static MarginalEffects of(LatentIndex index, List<String> instruments, Schema schema) {
        List<String> regressors = index.regressors();
        List<String> columns = regressors.stream()
                .flatMap(regressor -> schema.columnsOf(regressor).stream())
                .distinct()
                .toList();
        List<String> causes = new ArrayList<>(columns);
        causes.addAll(schema.names(regressors.stream().filter(schema::isFactor).toList()));
        List<String> terms = index.levels().names().stream()
                .flatMap(level -> causes.stream().map(cause -> "ame:" + level + ":" + cause))
                .toList();
        int[] positions = IntStream.range(0, regressors.size())
                .map(r -> schema.names(regressors.subList(0, r)).size())
                .toArray();
        return new MarginalEffects(index, instruments, columns, positions, terms);
    }

    @Override
    public boolean needsFrames() {
        return true;
    }

    @Override
    public double[] values(WeightedSample<OrderedBlock> rows, double[] parameters) {
        double[] sums =
                rows.sum((block, weights) -> sums(Objects.requireNonNull(block.frame()), weights.values(), parameters));
        return Matrices.scaled(1 / sums[terms.size()], Arrays.copyOf(sums, terms.size()));
    }

    /** The weighted sums in the order of the terms, and then the total weight. */
    private double[] sums(ModelFrame frame, double[] weights, double[] parameters) {
        double[] values = instruments.isEmpty()
                ? index.values(frame, parameters)
                : new ControlFunction(index, instruments).index(frame, parameters);
        Cumulative cumulative = new Cumulative(Arrays.copyOfRange(parameters, index.slopes(), index.size()), weights);
        // For each cause, its effect on Σ weight·P(y ≤ j) at each cut.
        List<double[]> effects =
                new ArrayList<>(List.of(cumulative.derivatives(values, rates(frame, weights, parameters))));
        for (int r = 0; r < positions.length; r++) {
            String regressor = index.regressors().get(r);
            if (frame.schema().isFactor(regressor)) {
                double[] atBase = Matrices.plus(
                        values, -1, LatentIndex.combine(frame, List.of(regressor), parameters, positions[r]));
                double[] base = cumulative.sums(atBase, 0);
                for (int dummy = 0; dummy < frame.schema().levels(regressor).size() - 1; dummy++) {
                    effects.add(Matrices.plus(cumulative.sums(atBase, parameters[positions[r] + dummy]), -1, base));
                }
            }
        }
        double[] sums = new double[terms.size() + 1];
        for (int cause = 0; cause < effects.size(); cause++) {
            for (int cut = 0; cut < index.levels().count() - 1; cut++) {
                sums[cut * effects.size() + cause] += effects.get(cause)[cut];
                sums[(cut + 1) * effects.size() + cause] -= effects.get(cause)[cut];
            }
        }
        sums[terms.size()] = Matrices.sum(weights);
        return sums;
    }

    /** For each column, weight·∂index/∂column on each row. */
    private double[][] rates(ModelFrame frame, double[] weights, double[] parameters) {
        double[][] rates = new double[columns.size()][weights.length];
        for (int c = 0; c < rates.length; c++) {
            double[] rate = rates[c];
            for (int r = 0; r < positions.length; r++) {
                double slope = parameters[positions[r]];
                frame.slopes(index.regressors().get(r), columns.get(c))
                        .ifPresent(slopes -> Matrices.addTo(rate, slope, slopes));
            }
            for (int i = 0; i < rate.length; i++) {
                rate[i] *= weights[i];
            }
        }
        return rates;
    }

    /** Sums of P(y ≤ j) = Φ(cut_j − index) and of its derivatives. */
    private static final class Cumulative {
        private final ArrayMath lanes = ArrayMath.best();
        private final double[] cuts;
        private final double[] weights;
        private final double[] z;
        private final double[] tail;
        private final double[] density;

        Cumulative(double[] cuts, double[] weights) {
            this.cuts = cuts;
            this.weights = weights;
            z = new double[ArrayMath.padded(weights.length)];
            tail = new double[z.length];
            density = new double[z.length];
        }

        double[][] derivatives(double[] index, double[][] rates) {
            double[][] derivatives = new double[rates.length][cuts.length];
            for (int cut = 0; cut < cuts.length; cut++) {
                evaluate(cuts[cut], index);
                for (int c = 0; c < rates.length; c++) {
                    derivatives[c][cut] = -lanes.dot(rates[c], density, weights.length);
                }
            }
            return derivatives;
        }

        /** Σ weight·(P(y ≤ j) − 1/2), with the index raised by a shift. The half cancels in any change. */
        double[] sums(double[] index, double shift) {
            double[] sums = new double[cuts.length];
            for (int cut = 0; cut < cuts.length; cut++) {
                evaluate(cuts[cut] - shift, index);
                for (int i = 0; i < tail.length; i++) {
                    tail[i] = Math.copySign(0.5 - tail[i], z[i]);
                }
                sums[cut] = lanes.dot(tail, weights, weights.length);
            }
            return sums;
        }

        private void evaluate(double cut, double[] index) {
            for (int i = 0; i < z.length; i++) {
                z[i] = cut - index[i];
            }
            lanes.tails(z, tail, density, z.length);
        }
    }
}
