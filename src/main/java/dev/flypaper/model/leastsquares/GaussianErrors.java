package dev.flypaper.model.leastsquares;

import dev.flypaper.design.GroupSums;
import dev.flypaper.design.Whitening;
import dev.flypaper.model.Trace;
import dev.flypaper.numeric.Cholesky;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.WeightedGram;
import dev.flypaper.sample.Blocks;
import dev.flypaper.sample.ClusterScoreSums;
import dev.flypaper.sample.Scores;
import dev.flypaper.sample.WeightedSample;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;

/**
 * The normal distribution that least squares gives its errors, at the maximum of the likelihood.
 *
 * @param residuals of each equation, as [equation][row]
 * @param codes each row's level in each set of effects that the residuals are net of, numbered through all the sets
 * @param levelWeights the weight that each level has in the sample
 * @param whitening turns a row's residuals into independent ones of variance 1
 * @param share of the observations that the variance is estimated on, which is below 1 where only contrasts count
 * @param peak a row's log-density at a residual of 0
 */
public record GaussianErrors<B>(
        Blocks.Pass<B, double[][]> residuals,
        Blocks.Pass<B, int[][]> codes,
        double[] levelWeights,
        Whitening whitening,
        double share,
        double peak)
        implements Scores<B> {
    /** Takes one pass. It is empty where the fit has no likelihood. */
    public static <B> Optional<GaussianErrors<B>> of(
            WeightedSample<B> rows,
            Blocks.Pass<B, double[][]> residuals,
            Blocks.Pass<B, int[][]> codes,
            int levels,
            double share,
            double logLikelihood) {
        if (!Double.isFinite(logLikelihood)) {
            return Optional.empty();
        }
        double[][] sums = rows.reduce(
                (block, weights) -> {
                    double[][] errors = residuals.over(block);
                    double[] totals = new double[levels + 1];
                    for (int[] set : codes.over(block)) {
                        Matrices.addTo(totals, 1, GroupSums.totals(set, levels + 1, weights.values()));
                    }
                    totals[levels] = Matrices.sum(weights.values());
                    // A row of a lost level has no residual, and no weight.
                    for (double[] column : errors) {
                        Arrays.setAll(column, i -> weights.values()[i] == 0 ? 0 : column[i]);
                    }
                    return Concat.join(new double[][] {totals}, WeightedGram.of(errors, weights.values()));
                },
                Matrices::plus);
        double weight = sums[0][levels];
        int equations = sums.length - 1;
        return Cholesky.of(Matrices.scaled(1 / (share * weight), Arrays.copyOfRange(sums, 1, sums.length)))
                .map(factor -> new GaussianErrors<>(
                        residuals,
                        codes,
                        sums[0],
                        new Whitening(factor.upper()),
                        share,
                        logLikelihood / weight + 0.5 * equations * share));
    }

    /** Each row's log-density. It is NaN for a row whose level the sample has lost. */
    @Override
    public void visit(B block, Sink sink) {
        double[][] errors = whitening.apply(residuals.over(block));
        int[][] sets = codes.over(block);
        double[] value = new double[1];
        for (int row = 0; row < errors[0].length; row++) {
            value[0] = peak;
            for (double[] column : errors) {
                value[0] -= 0.5 * column[row] * column[row];
            }
            for (int[] set : sets) {
                value[0] = levelWeights[set[row]] > 0 ? value[0] : Double.NaN;
            }
            sink.accept(row, value);
        }
    }

    /**
     * The part of the trace that belongs to the errors' covariance and to some of the sets of effects. Each set is taken by itself,
     * less the constant that it shares with the first, which is exact for one set and for sets that cross evenly.
     */
    public Trace trace(WeightedSample<B> rows, int sets) {
        int equations = whitening.factor().length;
        Scores<B> scores = (block, sink) -> {
            double[][] errors = Matrices.transpose(whitening.apply(residuals.over(block)));
            for (int row = 0; row < errors.length; row++) {
                sink.accept(row, Concat.join(errors[row], varianceScores(errors[row])));
            }
        };
        double[] squares = ClusterScoreSums.tally(rows, scores, 2, (total, sums, repeats) -> {
            for (int j = 0; j < sums.length; j++) {
                total[j < equations ? 0 : 1] += repeats * sums[j] * sums[j];
            }
        });
        double weight = levelWeights[levelWeights.length - 1];
        double value = (squares[1] - Math.max(0, sets - 1) * squares[0]) / weight;
        int ofOneUnit = 0;
        for (int set = 0; set < sets; set++) {
            EffectScores effects = EffectScores.of(rows, this, set);
            value += effects.trace(levelWeights);
            ofOneUnit = Math.max(ofOneUnit, effects.levelsOfOneUnit());
        }
        return new Trace(value, 0, equations * ofOneUnit);
    }

    /** In coordinates in which each observation has an information of 1. */
    private double[] varianceScores(double[] errors) {
        DoubleStream.Builder scores = DoubleStream.builder();
        for (int s = 0; s < errors.length; s++) {
            for (int t = 0; t <= s; t++) {
                scores.add(s == t ? (errors[s] * errors[s] - share) / Math.sqrt(2 * share) : errors[s] * errors[t]);
            }
        }
        return scores.build().toArray();
    }
}
