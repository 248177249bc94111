package dev.flypaper.model.fungibility;

import dev.flypaper.design.Absorption;
import dev.flypaper.design.Aliasing;
import dev.flypaper.design.Columns;
import dev.flypaper.design.Design;
import dev.flypaper.design.DesignMatrix;
import dev.flypaper.design.NamedColumn;
import dev.flypaper.model.Diagnostics;
import dev.flypaper.model.Variable;
import dev.flypaper.model.leastsquares.Factorizer;
import dev.flypaper.model.leastsquares.FirstStage;
import dev.flypaper.model.leastsquares.OrthonormalBlock;
import dev.flypaper.model.leastsquares.SampleChecks;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.sample.Blocks;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The first step of either method, which fits each matching ratio m by least squares. Its columns are a constant and the
 * design's, then the ratios, and then own spending.
 *
 * @param design of the columns that the ratios are fitted on, of which the last {@code excluded} are the instruments
 */
record FittedRatios(FungibilityModel spec, Design design, int excluded) implements Serializable {

    /** From a run of the first step's columns, and each m̂ on the same rows. */
    interface Layout extends Serializable {
        double[][] of(double[][] first, double[][] fitted);
    }

    /** How many columns the ratios are fitted on. */
    int known() {
        return 1 + design.width();
    }

    DesignMatrix matrix(ModelFrame frame) {
        return design.matrix(frame)
                .withConstant()
                .with(spec.priced().stream().map(sector -> sector.match(frame)).toArray(double[][]::new))
                .with(frame, Variable.expressions(spec.outcomes()));
    }

    /** The full sample's factor, unless a ratio is fitted exactly, or on a column that is collinear with those before it. */
    Factorizer.Factored require(Absorption absorption, WeightedSample<OrthonormalBlock> rows, List<NamedColumn> names) {
        Factorizer.Factored first = Factorizer.exactly(absorption, rows, OrthonormalBlock::columns);
        SampleChecks.onSample(
                () -> {
                    SampleChecks.requireIndependent(first.factor(), names);
                    return first;
                },
                FungibilityModel.ADVICE);
        firstStage(absorption, first).requireResidual(names());
        return first;
    }

    /** The tests that the instruments explain the ratios. */
    Diagnostics diagnose(Absorption absorption, Factorizer.Factored first, WeightedSample<OrthonormalBlock> rows) {
        return firstStage(absorption, first).diagnose(first.of(rows), names(), "");
    }

    private FirstStage firstStage(Absorption absorption, Factorizer.Factored first) {
        return new FirstStage(first.factor(), known() - excluded, excluded, absorption.dummies());
    }

    private List<String> names() {
        return Concat.prefixed("match:", Sector.names(spec.priced()));
    }

    /** A second step's columns. Each m̂ is m less its residual, so it holds any absorbed effects. */
    Blocks.Pass<OrthonormalBlock, Columns> columns(Factorizer.Factored first, Layout layout) {
        int known = known();
        int ratios = spec.priced().size();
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
