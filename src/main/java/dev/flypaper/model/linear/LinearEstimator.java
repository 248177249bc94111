package dev.flypaper.model.linear;

import dev.flypaper.design.Columns;
import dev.flypaper.design.Design;
import dev.flypaper.design.DesignMatrix;
import dev.flypaper.design.NamedColumn;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.Diagnostics;
import dev.flypaper.model.Estimate;
import dev.flypaper.model.Estimator;
import dev.flypaper.model.Fit;
import dev.flypaper.model.Linearization;
import dev.flypaper.model.TestResult;
import dev.flypaper.model.WildResiduals;
import dev.flypaper.model.leastsquares.FirstStage;
import dev.flypaper.model.leastsquares.IvSystem;
import dev.flypaper.model.leastsquares.OrthonormalBlock;
import dev.flypaper.model.leastsquares.PreconditionedCholeskyQr;
import dev.flypaper.model.leastsquares.Residuals;
import dev.flypaper.model.leastsquares.TwoStageFit;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Resamples;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Least squares or two-stage least squares, bound to its data.
 *
 * @param design of x, the instruments and the endogenous regressors
 */
record LinearEstimator(
        Design design,
        String outcome,
        IvSystem equation,
        @Nullable AbsorbedFactor absorbed,
        PreconditionedCholeskyQr qr,
        List<String> terms)
        implements Estimator<OrthonormalBlock> {

    /** One sample's fit, with the means of any absorbed factor. */
    private record Solution(TwoStageFit fit, AbsorbedFactor.@Nullable Demeaned demeaned) implements Serializable {
        Estimate estimate() {
            return Estimate.ok(
                    fit.logLikelihood(), demeaned == null ? fit.coefficients()[0] : demeaned.coefficients(fit));
        }

        Columns columns(OrthonormalBlock block) {
            return demeaned == null ? block.columns() : demeaned.columns(block);
        }
    }

    /** Checks the full sample, and learns its scales. */
    static LinearEstimator of(
            Design design,
            String outcome,
            IvSystem equation,
            @Nullable AbsorbedFactor absorbed,
            List<String> terms,
            WeightedSample<ModelFrame> frames) {
        WeightedSample<OrthonormalBlock> rows =
                frames.map((frame, weights) -> new OrthonormalBlock(columns(design, outcome, frame), List.of()));
        TwoStageFit sample;
        if (absorbed == null) {
            sample = equation.solve(Columns.factor(rows.map((block, weights) -> block.columns())));
        } else {
            AbsorbedFactor.Demeaned demeaned = absorbed.demean(rows);
            sample = demeaned.solve(equation, Columns.factor(rows.map((block, weights) -> demeaned.columns(block))));
        }
        return new LinearEstimator(
                design, outcome, equation, absorbed, new PreconditionedCholeskyQr(sample.all()), terms);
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
        DesignMatrix columns = columns(design, outcome, frame);
        return absorbed == null ? qr.whiten(columns) : new OrthonormalBlock(columns, List.of());
    }

    /** The error variance counts as a parameter. */
    @Override
    public Fit<OrthonormalBlock> fit(WeightedSample<OrthonormalBlock> rows) {
        Solution solution = solve(rows);
        Estimate estimate = solution.estimate();
        Diagnostics diagnostics = diagnostics(rows.map((block, weights) -> solution.columns(block)), solution.fit);
        WildResiduals wild = (frame, signs) -> Residuals.flip(
                frame, outcome, design.matrix(frame).withConstant().times(estimate.values(), 0), signs);
        boolean flips = equation.endogenous().isEmpty();
        return new Fit<>(this, estimate, terms.size() + 1, diagnostics, this::refit, flips ? wild : null);
    }

    @Override
    public Linearization<OrthonormalBlock> linearize(WeightedSample<OrthonormalBlock> rows, Estimate around) {
        Solution solution = solve(rows);
        return solution.demeaned == null
                ? solution.fit.linearize().on(OrthonormalBlock::columns)
                : solution.demeaned.linearize(solution.fit);
    }

    private List<Estimate> refit(Resamples<OrthonormalBlock> resamples) {
        if (absorbed != null) {
            return resamples.each(rows -> Estimate.attempt(() -> solve(rows).estimate()));
        }
        return qr.factor(resamples).stream()
                .map(factor -> Estimate.attempt(() -> new Solution(equation.solve(factor), null).estimate()))
                .toList();
    }

    private Solution solve(WeightedSample<OrthonormalBlock> rows) {
        if (absorbed == null) {
            return new Solution(equation.solve(qr.factor(rows)), null);
        }
        AbsorbedFactor.Demeaned demeaned = absorbed.demean(rows);
        return new Solution(demeaned.solve(equation, qr.factor(rows, demeaned::columns)), demeaned);
    }

    private Diagnostics diagnostics(WeightedSample<Columns> rows, TwoStageFit fit) {
        FirstStage first = new FirstStage(
                fit.all(), equation.exogenous().size(), equation.instruments().size(), equation.absorbed());
        List<TestResult> tests = new ArrayList<>(first.tests(rows, NamedColumn.names(equation.endogenous())));
        List<Notice> warnings = new ArrayList<>();
        tests.forEach(test -> FirstStage.warning(test).ifPresent(warnings::add));
        int spare = equation.instruments().size() - equation.endogenous().size();
        double length = fit.all().length(equation.position(equation.size()));
        if (Math.sqrt(fit.residualProduct(0, 0)) <= QrFactor.DEPENDENT * length) {
            warnings.add(NoticeCode.EXACT_FIT.of(
                    "The regressors fit the outcome exactly, so the standard errors reflect only rounding."));
        } else if (spare > 0) {
            tests.add(TestResult.chiSquare("overidentification", fit.sargan(0), spare));
        }
        return Diagnostics.of(tests, warnings);
    }
}
