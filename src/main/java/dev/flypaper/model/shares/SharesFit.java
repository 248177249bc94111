package dev.flypaper.model.shares;

import dev.flypaper.model.Estimate;
import dev.flypaper.model.Findings;
import dev.flypaper.model.Fit;
import dev.flypaper.model.Frame;
import dev.flypaper.model.Linearization;
import dev.flypaper.model.Resamples;
import dev.flypaper.model.Rows;
import dev.flypaper.model.Weights;
import dev.flypaper.model.squares.Checks;
import dev.flypaper.numeric.Matrices;
import java.util.Arrays;
import java.util.List;

/** The full sample's fit of the shares. */
record SharesFit(SharesEstimator estimator, Solution solution, Estimate estimate, Findings findings)
        implements Fit<Panel> {

    /** The slopes, the variances, and any fixed effects. */
    @Override
    public int freeParameters() {
        double contrasts =
                solution.observations() - Matrices.sum(solution.copies().periods());
        return (int) Math.round(contrasts - solution.degrees()) + (solution.components() == null ? 1 : 2);
    }

    @Override
    public Linearization<Panel> linearize(Rows<Panel> rows, Estimate around) {
        return SharesErrors.linearize(estimator.solve(rows), estimator.elasticities());
    }

    @Override
    public List<Estimate> refit(Resamples<Panel> resamples) {
        return resamples.each(rows -> Checks.onResample(() -> estimator.estimate(estimator.solve(rows))));
    }

    /** Flips the residual of the log outcome. A random effect is part of that residual; a fixed effect is not. */
    @Override
    public Frame flip(Frame frame, Weights weights, double[] signs) {
        SharesModel model = estimator.model();
        Sweep sweep = solution.pooled().sweep();
        double[] residuals = Matrices.times(solution.regression().residual(), sweep.apply(model.panel(frame)));
        double[] amounts = model.amounts(frame).clone();
        Arrays.setAll(amounts, i -> amounts[i] * Math.exp((signs[i] - 1) * residuals[i]));
        return frame.withNumbers(model.amount(), amounts);
    }
}
