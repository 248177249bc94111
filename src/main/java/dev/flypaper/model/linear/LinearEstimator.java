package dev.flypaper.model.linear;

import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.Diagnostics;
import dev.flypaper.model.Estimate;
import dev.flypaper.model.Estimator;
import dev.flypaper.model.Fit;
import dev.flypaper.model.TestResult;
import dev.flypaper.model.leastsquares.FirstStage;
import dev.flypaper.model.leastsquares.IvSystem;
import dev.flypaper.model.leastsquares.NamedColumn;
import dev.flypaper.model.leastsquares.OrthonormalBlock;
import dev.flypaper.model.leastsquares.PreconditionedCholeskyQr;
import dev.flypaper.model.leastsquares.TwoStageFit;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.WeightedSample;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A linear model bound to its data. */
record LinearEstimator(LinearModel model, IvSystem equations, PreconditionedCholeskyQr basis, List<String> terms)
        implements Estimator<OrthonormalBlock> {

    @Override
    public int parameterCount() {
        return terms.size();
    }

    @Override
    public OrthonormalBlock prepare(ModelFrame frame) {
        return basis.whiten(model.columns(frame));
    }

    @Override
    public Fit<OrthonormalBlock> fit(WeightedSample<OrthonormalBlock> rows) {
        TwoStageFit solution = solve(rows);
        return new LinearFit(this, estimate(solution), diagnostics(rows, solution));
    }

    TwoStageFit solve(WeightedSample<OrthonormalBlock> rows) {
        return equations.solve(basis.factor(rows));
    }

    static Estimate estimate(TwoStageFit solution) {
        return Estimate.ok(solution.logLikelihood(), solution.coefficients()[0]);
    }

    private Diagnostics diagnostics(WeightedSample<OrthonormalBlock> rows, TwoStageFit solution) {
        List<TestResult> tests = new ArrayList<>(FirstStage.each(
                rows.map((block, weights) -> block.columns()),
                equations.exogenous().size(),
                equations.instruments().size(),
                NamedColumn.names(equations.endogenous())));
        List<Notice> warnings = new ArrayList<>();
        tests.forEach(test -> FirstStage.warning(test).ifPresent(warnings::add));
        int spare = equations.instruments().size() - equations.endogenous().size();
        double length = solution.all().length(equations.position(equations.size()));
        if (Math.sqrt(solution.residualProduct(0, 0)) <= QrFactor.DEPENDENT * length) {
            warnings.add(NoticeCode.EXACT_FIT.of(
                    "The regressors fit the outcome exactly, so the standard errors reflect only rounding."));
        } else if (spare > 0) {
            tests.add(TestResult.chiSquare("overidentification", solution.sargan(0), spare));
        }
        return new Diagnostics(tests, warnings, Map.of(), List.of());
    }
}
