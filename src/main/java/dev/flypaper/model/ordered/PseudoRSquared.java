package dev.flypaper.model.ordered;

import dev.flypaper.model.Diagnostics;
import dev.flypaper.model.likelihood.MleContext;
import dev.flypaper.model.likelihood.PostEstimation;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.Normal;
import java.util.Arrays;

/**
 * McFadden's R²: 1 less the log-likelihood of the outcome over that of its levels' shares alone.
 *
 * @param joint whether the likelihood includes a first stage, whose σ is the last parameter
 */
record PseudoRSquared(int levels, boolean joint) implements PostEstimation<OrderedBlock> {
    @Override
    public Diagnostics diagnostics(MleContext<OrderedBlock> mle) {
        if (joint && mle.isFixed("error:sigma")) {
            return Diagnostics.NONE;
        }
        double[] totals = mle.rows().sum((block, weights) -> {
            double[] sums = new double[levels];
            block.tiles()
                    .forEach(tile -> sums[tile.level()] += Arrays.stream(tile.rows())
                            .mapToDouble(row -> weights.values()[row])
                            .sum());
            return sums;
        });
        double weight = Matrices.sum(totals);
        double ofShares = Arrays.stream(totals)
                .filter(total -> total > 0)
                .map(total -> total * Math.log(total / weight))
                .sum();
        double[] parameters = mle.best().values();
        double firstStage = joint ? weight * (Normal.LOG_PEAK - 0.5 - Math.log(parameters[parameters.length - 1])) : 0;
        return Diagnostics.NONE.withRSquared(1 - (mle.best().logLikelihood() - firstStage) / ofShares);
    }
}
