package dev.flypaper.model.linear;

import dev.flypaper.model.Estimate;
import dev.flypaper.model.Estimator;
import dev.flypaper.model.Findings;
import dev.flypaper.model.Fit;
import dev.flypaper.model.Frame;
import dev.flypaper.model.Rows;
import dev.flypaper.model.TestResult;
import dev.flypaper.model.squares.Basis;
import dev.flypaper.model.squares.Column;
import dev.flypaper.model.squares.Equations;
import dev.flypaper.model.squares.FirstStage;
import dev.flypaper.model.squares.TwoStage;
import dev.flypaper.model.squares.Whitened;
import dev.flypaper.numeric.Triangle;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A linear model bound to its data. */
record LinearEstimator(LinearModel model, Equations equations, Basis basis, List<String> terms)
        implements Estimator<Whitened> {

    @Override
    public int parameterCount() {
        return terms.size();
    }

    @Override
    public Whitened prepare(Frame frame) {
        return basis.whiten(model.columns(frame));
    }

    @Override
    public Fit<Whitened> fit(Rows<Whitened> rows) {
        TwoStage solution = solve(rows);
        return new LinearFit(this, estimate(solution), findings(rows, solution));
    }

    TwoStage solve(Rows<Whitened> rows) {
        return equations.solve(basis.factor(rows));
    }

    static Estimate estimate(TwoStage solution) {
        return Estimate.ok(solution.logLikelihood(), solution.coefficients()[0]);
    }

    private Findings findings(Rows<Whitened> rows, TwoStage solution) {
        List<TestResult> tests = new ArrayList<>(FirstStage.each(
                rows.map((block, weights) -> block.columns()),
                equations.exogenous().size(),
                equations.instruments().size(),
                Column.names(equations.endogenous())));
        List<String> warnings = new ArrayList<>();
        tests.forEach(test -> FirstStage.warning(test).ifPresent(warnings::add));
        int spare = equations.instruments().size() - equations.endogenous().size();
        double length = solution.all().length(equations.position(equations.size()));
        if (Math.sqrt(solution.residualProduct(0, 0)) <= Triangle.DEPENDENT * length) {
            warnings.add("The regressors fit the outcome exactly, so the standard errors reflect only rounding.");
        } else if (spare > 0) {
            tests.add(TestResult.chiSquare("overidentification", solution.sargan(0), spare));
        }
        return new Findings(tests, warnings, Map.of(), List.of());
    }
}
