package dev.flypaper.engine;

import dev.flypaper.api.InputException;
import dev.flypaper.engine.backend.BoundSpecification;
import dev.flypaper.engine.backend.FitTask;
import dev.flypaper.inference.AnalyticErrors;
import dev.flypaper.inference.intervals.IntervalType;
import dev.flypaper.message.FitException;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.Estimate;
import dev.flypaper.model.Fit;
import dev.flypaper.model.Linearization;
import dev.flypaper.model.TestResult;
import dev.flypaper.model.likelihood.MaximumLikelihood;
import dev.flypaper.model.likelihood.Optima;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A specification's fit to the full sample.
 *
 * @param estimate with the derived terms
 */
public record FullSampleFit<B>(BoundSpecification<B> bound, Fit<B> fit, Estimate estimate, AnalyticErrors errors)
        implements Serializable {
    /** What a task sends back: a fit, or why there is none. */
    record Attempt(
            @Nullable FullSampleFit<?> full, @Nullable Notice failure) implements Serializable {}

    /** Concludes a likelihood's search, or fits a model that has none. Any but a statistical failure ends the run. */
    static <B> FitTask<B, Attempt> task(BoundSpecification<B> bound, @Nullable MultiStartResult search) {
        Optima optima = search == null ? null : search.optima();
        return new FitTask<>(bound, sample -> {
            try {
                return new Attempt(of(bound, sample.rows(), optima), null);
            } catch (InputException | FitException e) {
                NoticeCode code =
                        e instanceof InputException ? NoticeCode.INVALID_SPECIFICATION : NoticeCode.NO_ESTIMATE;
                return new Attempt(null, code.of(String.valueOf(e.getMessage())));
            }
        });
    }

    private static <B> FullSampleFit<B> of(
            BoundSpecification<B> bound, WeightedSample<B> rows, @Nullable Optima optima) {
        Optional<MaximumLikelihood<B>> likelihood = bound.estimator().maximumLikelihood();
        Fit<B> fit = optima != null && likelihood.isPresent()
                ? likelihood.get().conclude(rows, optima)
                : bound.estimator().fit(rows);
        double[] terms = bound.derived().extend(fit.estimate().values());
        Linearization<B> linear = bound.derived().extend(fit.linearize(rows, fit.estimate()), terms);
        boolean accelerate = bound.bootstrap().replicates() > 0
                && bound.bootstrap().intervals().contains(IntervalType.BCA);
        return new FullSampleFit<>(
                bound, fit, fit.estimate().withValues(terms), AnalyticErrors.of(linear, rows, accelerate));
    }

    /** Those whose statistic each replicate gives. */
    List<TestResult> bootstrappedTests() {
        return fit.diagnostics().tests().stream()
                .filter(TestResult::bootstrapped)
                .toList();
    }

    public double aic() {
        return 2.0 * fit.freeParameters() - 2 * estimate.logLikelihood();
    }

    public double bic() {
        return fit.freeParameters() * Math.log((double) bound.counts().individuals()) - 2 * estimate.logLikelihood();
    }
}
