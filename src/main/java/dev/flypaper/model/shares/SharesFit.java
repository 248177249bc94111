package dev.flypaper.model.shares;

import dev.flypaper.model.Diagnostics;
import dev.flypaper.model.Estimate;
import dev.flypaper.model.Fit;
import dev.flypaper.model.Linearization;
import dev.flypaper.model.WildResiduals;
import dev.flypaper.model.leastsquares.SampleChecks;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Resamples;
import dev.flypaper.sample.WeightedSample;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The full sample's fit of the shares. */
record SharesFit(SharesEstimator estimator, PanelFit solution, Estimate estimate, Diagnostics diagnostics)
        implements Fit<Panel> {

    /** The slopes, the variances, and any fixed effects. */
    @Override
    public int freeParameters() {
        double contrasts =
                solution.observations() - Matrices.sum(solution.copies().periods());
        return (int) Math.round(contrasts - solution.degrees()) + (solution.components() == null ? 1 : 2);
    }

    @Override
    public Linearization<Panel> linearize(WeightedSample<Panel> rows, Estimate around) {
        return SharesErrors.linearize(estimator.solve(rows), estimator.elasticities());
    }

    @Override
    public List<Estimate> refit(Resamples<Panel> resamples) {
        return resamples.each(rows -> SampleChecks.onResample(() -> estimator.estimate(estimator.solve(rows))));
    }

    @Override
    public Optional<WildResiduals> wildResiduals() {
        return Optional.of(this::flip);
    }

    /** Flips the residual of the log outcome. A random effect is part of that residual; a fixed effect is not. */
    private ModelFrame flip(ModelFrame frame, double[] signs) {
        SharesModel model = estimator.model();
        WithinTransform within = solution.pooled().within();
        double[] residuals =
                within.apply(model.panel(frame)).times(solution.regression().residual());
        double[] amounts = model.amounts(frame).clone();
        Arrays.setAll(amounts, i -> amounts[i] * Math.exp((signs[i] - 1) * residuals[i]));
        return frame.withNumbers(model.amount(), amounts);
    }
}
