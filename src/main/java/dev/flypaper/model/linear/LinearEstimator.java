package dev.flypaper.model.linear;

import dev.flypaper.design.Absorption;
import dev.flypaper.design.Columns;
import dev.flypaper.design.Design;
import dev.flypaper.design.DesignMatrix;
import dev.flypaper.design.NamedColumn;
import dev.flypaper.model.Estimate;
import dev.flypaper.model.Estimator;
import dev.flypaper.model.Fit;
import dev.flypaper.model.Linearization;
import dev.flypaper.model.OutcomeSimulator;
import dev.flypaper.model.Predictor;
import dev.flypaper.model.Refitter;
import dev.flypaper.model.Regression;
import dev.flypaper.model.Trace;
import dev.flypaper.model.WildResiduals;
import dev.flypaper.model.leastsquares.AndersonRubin;
import dev.flypaper.model.leastsquares.Factorizer;
import dev.flypaper.model.leastsquares.GaussianErrors;
import dev.flypaper.model.leastsquares.IvSystem;
import dev.flypaper.model.leastsquares.OrthonormalBlock;
import dev.flypaper.model.leastsquares.PreconditionedCholeskyQr;
import dev.flypaper.model.leastsquares.Residuals;
import dev.flypaper.model.leastsquares.TwoStageFit;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Scores;
import dev.flypaper.sample.WeightedSample;
import dev.flypaper.sample.Weights;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Least squares or two-stage least squares, bound to its data.
 *
 * @param design of x, the instruments and the endogenous regressors
 * @param wide a factor whose many dummies are reported, but fitted through its group means
 */
record LinearEstimator(
        Design design,
        String outcome,
        IvSystem equation,
        @Nullable AbsorbedFactor wide,
        Factorizer factorizer,
        List<String> terms)
        implements Estimator<OrthonormalBlock> {
    /** One sample's fit, with the means of any wide factor. */
    private record Solution(TwoStageFit fit, Factorizer.Factored factored, AbsorbedFactor.@Nullable Demeaned demeaned)
            implements Serializable {
        Estimate estimate() {
            return Estimate.partial(
                    fit.logLikelihood(), demeaned == null ? fit.identified(0) : demeaned.coefficients(fit));
        }

        double[] residuals(OrthonormalBlock block) {
            return factored.columns().over(block).times(fit.residualWeights(0));
        }
    }

    /** Checks the full sample, and learns its scales. */
    static LinearEstimator of(
            Design design,
            String outcome,
            IvSystem equation,
            @Nullable AbsorbedFactor wide,
            Absorption absorption,
            List<String> terms,
            WeightedSample<ModelFrame> frames) {
        WeightedSample<OrthonormalBlock> rows =
                frames.map((frame, weights) -> Factorizer.plain(absorption, frame, columns(design, outcome, frame)));
        QrFactor sample;
        if (wide == null) {
            sample = Factorizer.exactly(absorption, rows, OrthonormalBlock::columns)
                    .factor();
        } else {
            AbsorbedFactor.Demeaned demeaned = wide.demean(rows);
            sample = demeaned.cleared(
                    Factorizer.exactly(absorption, rows, demeaned::columns).factor());
        }
        equation.require(sample);
        equation.firstStage(sample).requireResidual(NamedColumn.names(equation.endogenous()));
        return new LinearEstimator(
                design,
                outcome,
                equation,
                wide,
                new Factorizer(absorption, new PreconditionedCholeskyQr(sample)),
                terms);
    }

    /** In the order of {@link IvSystem}. */
    private static DesignMatrix columns(Design design, String outcome, ModelFrame frame) {
        return design.matrix(frame).withConstant().with(frame.numbers(outcome));
    }

    @Override
    public int parameterCount() {
        return terms.size();
    }

    @Override
    public OrthonormalBlock prepare(ModelFrame frame) {
        return wide == null ? factorizer.prepare(frame, columns(design, outcome, frame)) : plain(frame);
    }

    private OrthonormalBlock plain(ModelFrame frame) {
        return factorizer.plain(frame, columns(design, outcome, frame));
    }

    /** The error variance counts as a parameter. */
    @Override
    public Fit<OrthonormalBlock> fit(WeightedSample<OrthonormalBlock> rows) {
        Solution solution = solve(rows);
        WeightedSample<Columns> columns = solution.factored.of(rows);
        WildResiduals wild = (frame, signs) -> Residuals.flip(frame, outcome, solution.residuals(plain(frame)), signs);
        Regression regression = (frame, weights) -> regression(solution, frame, weights);
        int endogenous = equation.endogenous().size();
        return new Fit<>(
                this,
                solution.estimate(),
                terms.size() + factorizer.absorption().dummies() + 1,
                LinearDiagnostics.of(columns, solution.fit).withRSquared(rSquared(rows, solution)),
                refitter(),
                endogenous == 0 ? wild : null,
                endogenous == 0 ? regression : null,
                endogenous == 1 ? AndersonRubin.of(solution.fit, columns) : null);
    }

    /** A wide factor is among the regressors, so the outcome's variation between its levels counts too. */
    private double rSquared(WeightedSample<OrthonormalBlock> rows, Solution solution) {
        if (wide == null) {
            return Residuals.rSquared(solution.fit.all(), solution.fit.residualWeights());
        }
        QrFactor plain = Columns.factor(rows.map((block, weights) -> {
            List<DesignMatrix.Term> columns = block.columns().terms();
            return new DesignMatrix(block.columns().rows(), List.of(columns.get(0), columns.get(columns.size() - 1)));
        }));
        return 1 - solution.fit.residualProduct(0, 0) / Math.pow(plain.rows()[1][1], 2);
    }

    @Override
    public Predictor predictor(WeightedSample<OrthonormalBlock> rows, Estimate at) {
        Solution solution = solve(rows);
        return Residuals.predictor(List.of(outcome), frame -> new double[][] {solution.residuals(plain(frame))});
    }

    /** The error is normal, given the first stages' residuals. So an endogenous regressor keeps its values, and stays endogenous. */
    @Override
    public Optional<OutcomeSimulator> simulator(WeightedSample<OrthonormalBlock> rows, Estimate at) {
        Solution solution = solve(rows);
        QrFactor all = solution.fit.all();
        double[] residual = solution.fit.residualWeights(0);
        double[] rotated = Matrices.times(all.rows(), residual);
        int last = rotated.length - 1;
        double deviation = Math.abs(rotated[last])
                / Math.sqrt(solution.fit.observations() - equation.size() - equation.absorbed());
        Arrays.fill(rotated, 0, equation.known(), 0);
        double[] unexpected =
                Matrices.plus(residual, -1, Arrays.copyOf(all.solve(Arrays.copyOf(rotated, last)), rotated.length));
        return Optional.of((frame, random) -> {
            double[] drawn = Matrices.plus(
                    frame.numbers(outcome),
                    -1,
                    solution.factored.columns().over(plain(frame)).times(unexpected));
            Arrays.setAll(drawn, row -> drawn[row] + deviation * random.normal());
            return frame.withNumbers(outcome, drawn);
        });
    }

    private Regression.Rows regression(Solution solution, ModelFrame frame, Weights weights) {
        OrthonormalBlock block = plain(frame);
        double[][] basis = Arrays.stream(solution.fit.orthonormal())
                .map(each -> Arrays.copyOf(each, equation.size() + 1))
                .toArray(double[][]::new);
        basis = Matrices.times(basis, solution.factored.columns().over(block).dense());
        Absorption absorption = factorizer.absorption();
        Regression.Rows rows =
                new Regression.Rows(solution.residuals(block), basis, absorption.projection(frame, weights));
        if (solution.demeaned != null) {
            return solution.demeaned.widened(rows, block, weights.values());
        }
        // Absorbed effects take the place of the constant.
        return new Regression.Rows(
                rows.residuals(),
                Arrays.copyOfRange(basis, absorption.isEmpty() ? 0 : 1, basis.length),
                rows.absorbed(),
                rows.loadings());
    }

    @Override
    public Linearization<OrthonormalBlock> linearize(WeightedSample<OrthonormalBlock> rows, Estimate around) {
        Solution solution = solve(rows);
        return solution.demeaned == null
                ? solution.fit.linearize().on(solution.factored.columns())
                : solution.demeaned.linearize(solution.fit);
    }

    @Override
    public Optional<Scores<OrthonormalBlock>> logDensities(WeightedSample<OrthonormalBlock> rows, Estimate at) {
        return errors(rows, at).map(errors -> errors);
    }

    /** A wide factor's dummies are taken as one set of effects, which spares a matrix of their size. */
    @Override
    public Trace trace(WeightedSample<OrthonormalBlock> rows, Estimate around, Linearization<OrthonormalBlock> linear) {
        GaussianErrors<OrthonormalBlock> errors = errors(rows, around).orElseThrow();

        if (wide == null) {
            return factorizer.trace(rows, errors, linear, terms, IntStream.range(0, terms.size()), terms.size());
        }
        Solution solution = solve(rows);
        Linearization<OrthonormalBlock> within = solution.fit.linearize().on(solution.factored.columns());
        return Trace.of(rows, within, IntStream.range(1, equation.size()), 1 - terms.size() / rows.totalWeight(), -1)
                .plus(errors.trace(rows, 1));
    }

    /** Absorbed effects are not among the estimate's values, so they are found again. */
    private Optional<GaussianErrors<OrthonormalBlock>> errors(WeightedSample<OrthonormalBlock> rows, Estimate at) {
        if (!equation.endogenous().isEmpty()) {
            return Optional.empty();
        }
        if (!factorizer.absorption().isEmpty()) {
            Solution solution = solve(rows);
            return factorizer.errors(
                    rows, solution.factored, new double[][] {solution.fit.residualWeights(0)}, at.logLikelihood());
        }
        double[] weights = Concat.join(Matrices.scaled(-1, Arrays.copyOf(at.values(), terms.size())), new double[] {1});
        AbsorbedFactor factor = wide;
        return GaussianErrors.of(
                rows,
                block -> new double[][] {block.columns().times(weights, 0)},
                block -> factor == null ? new int[0][] : new int[][] {factor.codes(block)},
                factor == null ? 0 : factor.levels().size(),
                1,
                at.logLikelihood());
    }

    /** A wide factor's means differ in each resample, so its resamples gain nothing from a large group. */
    private Refitter<OrthonormalBlock> refitter() {
        return wide == null
                ? factorizer.refitter(resamples -> factorizer.refit(
                        resamples, (rows, factored) -> solution(factored, null).estimate()))
                : resamples -> resamples.each(
                        rows -> Estimate.attempt(() -> solve(rows).estimate()));
    }

    private Solution solve(WeightedSample<OrthonormalBlock> rows) {
        if (wide == null) {
            return solution(factorizer.factor(rows), null);
        }
        AbsorbedFactor.Demeaned demeaned = wide.demean(rows);
        Factorizer.Factored within = factorizer.factor(rows, demeaned::columns);
        return solution(new Factorizer.Factored(demeaned.cleared(within.factor()), within.columns()), demeaned);
    }

    private Solution solution(Factorizer.Factored factored, AbsorbedFactor.@Nullable Demeaned demeaned) {
        return new Solution(equation.solve(factored.factor()), factored, demeaned);
    }
}
