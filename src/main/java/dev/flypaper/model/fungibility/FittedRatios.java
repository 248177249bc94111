package dev.flypaper.model.fungibility;

import dev.flypaper.design.Aliasing;
import dev.flypaper.design.Columns;
import dev.flypaper.model.leastsquares.Factorizer;
import dev.flypaper.model.leastsquares.OrthonormalBlock;
import dev.flypaper.model.leastsquares.SampleChecks;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.sample.Blocks;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Makes a second step's columns from a first step's, whose matching ratios m follow the columns that they are fitted on. */
final class FittedRatios {
    private FittedRatios() {}

    /** From a run of the first step's columns, and each m̂ on the same rows. */
    interface Layout extends Serializable {
        double[][] of(double[][] first, double[][] fitted);
    }

    /** Each m̂ is m less its residual, so it holds any absorbed effects. */
    static Blocks.Pass<OrthonormalBlock, Columns> columns(
            Factorizer.Factored first, int known, int ratios, Layout layout) {
        SampleChecks.requireWeight(first.factor());
        QrFactor factor = Aliasing.of(first.factor(), known).factor();
        double[][] slopes = IntStream.range(0, ratios)
                .mapToObj(k -> factor.regress(known + k, known))
                .toArray(double[][]::new);
        Blocks.Pass<OrthonormalBlock, Columns> within = first.columns();
        return block -> {
            Columns demeaned = within.over(block);
            return block.columns().map((run, from) -> {
                double[][] centred = block.codes().length == 0 ? run : demeaned.between(from, from + run[0].length);
                double[][] fitted = new double[ratios][];
                Arrays.setAll(
                        fitted,
                        k -> Matrices.plus(
                                Matrices.plus(run[known + k], -1, centred[known + k]),
                                1,
                                Matrices.times(slopes[k], Arrays.copyOf(centred, known))));
                return layout.of(run, fitted);
            });
        };
    }
}
