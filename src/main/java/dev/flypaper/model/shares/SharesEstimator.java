package dev.flypaper.model.shares;

import dev.flypaper.model.Estimate;
import dev.flypaper.model.Estimator;
import dev.flypaper.model.Findings;
import dev.flypaper.model.Fit;
import dev.flypaper.model.Frame;
import dev.flypaper.model.Rows;
import dev.flypaper.model.Status;
import dev.flypaper.model.squares.Lists;
import dev.flypaper.numeric.Matrices;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A shares model bound to its data. */
record SharesEstimator(
        SharesModel model, Solver solver, Solver.Bases bases, Elasticities elasticities, List<String> terms)
        implements Estimator<Panel> {
    private static final String AT_ZERO = "sigma:category is at its bound of 0, so the slopes are the pooled ones";

    @Override
    public int parameterCount() {
        return solver.parameters().size();
    }

    @Override
    public Panel prepare(Frame frame) {
        return model.panel(frame);
    }

    @Override
    public Fit<Panel> fit(Rows<Panel> rows) {
        Solution solution = solve(rows);
        Estimate estimate = estimate(solution);
        Map<String, String> notes = new HashMap<>();
        for (int i = parameterCount(); i < terms.size(); i++) {
            if (Double.isNaN(estimate.values()[i])) {
                notes.put(terms.get(i), "it has no derivative at the categories' means");
            }
        }
        if (solution.atBoundary()) {
            notes.put("sigma:category", "at its bound of 0, where it has no analytic error");
        }
        List<String> warnings = solution.components() == null && Double.isNaN(solution.logLikelihood())
                ? List.of("The regressors fit the shares exactly, so the standard errors reflect only rounding.")
                : List.of();
        return new SharesFit(this, solution, estimate, new Findings(List.of(), warnings, notes, List.of()));
    }

    Solution solve(Rows<Panel> rows) {
        return solver.solve(rows, bases);
    }

    Estimate estimate(Solution solution) {
        double[] values = Lists.join(
                solution.parameters(),
                Matrices.times(elasticities.gradients(), solution.regression().slopes()));
        return solution.atBoundary()
                ? new Estimate(Status.BOUNDARY, AT_ZERO, solution.logLikelihood(), 0, values)
                : Estimate.ok(solution.logLikelihood(), values);
    }
}
