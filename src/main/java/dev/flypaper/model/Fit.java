package dev.flypaper.model;

import dev.flypaper.sample.Resamples;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The full sample's estimate, and the means to repeat it on resamples. It travels to executors, so it holds no rows.
 *
 * @param freeParameters how many are estimated, for AIC and BIC
 * @param residuals null unless the model serves the wild bootstrap
 * @param regression null unless the model {@link ModelSpec#isRegression is one}
 * @param andersonRubin null unless the model {@link ModelSpec#hasAndersonRubin has it}
 */
public record Fit<B>(
        Estimator<B> estimator,
        Estimate estimate,
        int freeParameters,
        Diagnostics diagnostics,
        Refitter<B> refitter,
        @Nullable WildResiduals residuals,
        @Nullable Regression regression,
        @Nullable PointTest andersonRubin)
        implements Serializable {
    public Fit(
            Estimator<B> estimator,
            Estimate estimate,
            int freeParameters,
            Diagnostics diagnostics,
            Refitter<B> refitter,
            @Nullable WildResiduals residuals) {
        this(estimator, estimate, freeParameters, diagnostics, refitter, residuals, null, null);
    }

    public Linearization<B> linearize(WeightedSample<B> rows, Estimate around) {
        return estimator.linearize(rows, around);
    }

    public List<Estimate> refit(Resamples<B> resamples) {
        return refitter.refit(resamples);
    }

    public Optional<OutcomeSimulator> simulator() {
        return estimator.maximumLikelihood().flatMap(likelihood -> likelihood.simulator(estimate));
    }

    public Optional<WildResiduals> wildResiduals() {
        return Optional.ofNullable(residuals);
    }
}
