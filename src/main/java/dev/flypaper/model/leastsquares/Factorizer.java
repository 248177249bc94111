package dev.flypaper.model.leastsquares;

import dev.flypaper.design.AbsorbedEffects;
import dev.flypaper.design.Absorption;
import dev.flypaper.design.Columns;
import dev.flypaper.design.DesignMatrix;
import dev.flypaper.model.Estimate;
import dev.flypaper.model.Linearization;
import dev.flypaper.model.Refitter;
import dev.flypaper.model.TermRole;
import dev.flypaper.model.Trace;
import dev.flypaper.numeric.BatchGram;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.sample.Blocks;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Resamples;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Factors a model's columns in any sample, after taking out whatever effects it absorbs. */
public record Factorizer(Absorption absorption, PreconditionedCholeskyQr qr) implements Serializable {
    /** A column that earlier ones leave less of than this could be mistaken for collinear, or the reverse. */
    private static final double CLEARLY_INDEPENDENT = 1e-2;

    /** One sample's factor, and the columns of a block that it is the factor of. */
    public record Factored(QrFactor factor, Blocks.Pass<OrthonormalBlock, Columns> columns) implements Serializable {
        public WeightedSample<Columns> of(WeightedSample<OrthonormalBlock> rows) {
            Blocks.Pass<OrthonormalBlock, Columns> view = columns;
            return rows.map((block, weights) -> view.over(block));
        }
    }

    /** By a QR decomposition, which needs no earlier sample to learn scales from. */
    public static Factored exactly(
            Absorption absorption, WeightedSample<OrthonormalBlock> rows, Blocks.Pass<OrthonormalBlock, Columns> raw) {
        return within(
                absorption,
                rows,
                raw,
                AbsorbedEffects.EXACT,
                columns -> Columns.factor(rows.map((block, weights) -> columns.over(block))));
    }

    /** A block that is not whitened. */
    public static OrthonormalBlock plain(Absorption absorption, ModelFrame frame, DesignMatrix columns) {
        return new OrthonormalBlock(columns, List.of(), absorption.codes(frame));
    }

    public OrthonormalBlock plain(ModelFrame frame, DesignMatrix columns) {
        return plain(absorption, frame, columns);
    }

    public OrthonormalBlock prepare(ModelFrame frame, DesignMatrix columns) {
        return absorption.isEmpty() ? qr.whiten(columns) : plain(frame, columns);
    }

    /** The blocks' own columns. */
    public Factored factor(WeightedSample<OrthonormalBlock> rows) {
        return absorption.isEmpty()
                ? new Factored(qr.factor(rows), OrthonormalBlock::columns)
                : factor(rows, OrthonormalBlock::columns);
    }

    /** Columns that are made in the pass. */
    public Factored factor(WeightedSample<OrthonormalBlock> rows, Blocks.Pass<OrthonormalBlock, Columns> raw) {
        return within(absorption, rows, raw, AbsorbedEffects.EXACT, columns -> qr.factor(rows, columns));
    }

    /** The errors of equations that have these weights on a sample's columns, as [equation][column]. */
    public Optional<GaussianErrors<OrthonormalBlock>> errors(
            WeightedSample<OrthonormalBlock> rows,
            Factored factored,
            double[][] residualWeights,
            double logLikelihood) {
        Blocks.Pass<OrthonormalBlock, Columns> columns = factored.columns();
        return GaussianErrors.of(
                rows,
                block -> columns.over(block).times(residualWeights),
                OrthonormalBlock::codes,
                absorption.levels(),
                1,
                logLikelihood);
    }

    /**
     * Takeuchi's trace for equations with normal errors.
     *
     * @param coefficients the places of those that are estimated, among the terms
     * @param regressors how many each equation has, beside any absorbed
     */
    public Trace trace(
            WeightedSample<OrthonormalBlock> rows,
            GaussianErrors<OrthonormalBlock> errors,
            Linearization<OrthonormalBlock> linear,
            List<String> terms,
            IntStream coefficients,
            int regressors) {
        double scale = 1 - (regressors + absorption.dummies()) / rows.totalWeight();
        IntStream kept = coefficients.filter(term -> absorption.isEmpty() || !TermRole.isConstant(terms.get(term)));
        return Trace.of(rows, linear, kept, scale, -1)
                .plus(errors.trace(rows, absorption.crossings().size()));
    }

    /** Fits each resample from its factor. */
    public List<Estimate> refit(
            Resamples<OrthonormalBlock> resamples,
            BiFunction<WeightedSample<OrthonormalBlock>, Factored, Estimate> fit) {
        if (!absorption.isEmpty()) {
            return resamples.each(rows -> Estimate.attempt(() -> fit.apply(rows, closely(rows))));
        }
        List<QrFactor> factors = qr.factor(resamples);
        return IntStream.range(0, factors.size())
                .mapToObj(k -> Estimate.attempt(
                        () -> fit.apply(resamples.get(k), new Factored(factors.get(k), OrthonormalBlock::columns))))
                .toList();
    }

    /** With the group that suits {@link #refit}. Absorbed effects need a pass for each resample, so theirs go one at a time. */
    public Refitter<OrthonormalBlock> refitter(Refitter<OrthonormalBlock> refit) {
        return new InGroups(refit, absorption.isEmpty() ? BatchGram.bestGroup(qr.size()) : 1);
    }

    private record InGroups(Refitter<OrthonormalBlock> refitter, int batchSize) implements Refitter<OrthonormalBlock> {
        @Override
        public List<Estimate> refit(Resamples<OrthonormalBlock> resamples) {
            return refitter.refit(resamples);
        }

        @Override
        public int revision() {
            return refitter.revision();
        }
    }

    private Factored closely(WeightedSample<OrthonormalBlock> rows) {
        Factored close = within(
                absorption,
                rows,
                OrthonormalBlock::columns,
                AbsorbedEffects.CLOSE,
                columns -> qr.factor(rows, columns));
        double[][] columns = Matrices.transpose(close.factor.rows());
        boolean clear = IntStream.range(1, columns.length).allMatch(j -> {
            double[] centred = Arrays.copyOfRange(columns[j], 1, j + 1);
            return columns[j][j] >= CLEARLY_INDEPENDENT * Math.sqrt(Matrices.dot(centred, centred));
        });
        return clear ? close : factor(rows);
    }

    private static Factored within(
            Absorption absorption,
            WeightedSample<OrthonormalBlock> rows,
            Blocks.Pass<OrthonormalBlock, Columns> raw,
            double tolerance,
            Function<Blocks.Pass<OrthonormalBlock, Columns>, QrFactor> factor) {
        if (absorption.isEmpty()) {
            return new Factored(factor.apply(raw), raw);
        }
        Blocks.Pass<OrthonormalBlock, AbsorbedEffects.Coded> coded =
                block -> new AbsorbedEffects.Coded(raw.over(block), block.codes());
        AbsorbedEffects effects =
                AbsorbedEffects.of(absorption, rows.map((block, weights) -> coded.over(block)), tolerance);
        Blocks.Pass<OrthonormalBlock, Columns> columns = block -> effects.subtractFrom(coded.over(block));
        return new Factored(factor.apply(columns).withoutRounding(effects.lengths()), columns);
    }
}
