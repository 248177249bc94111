package dev.flypaper.engine;

import dev.flypaper.api.InputException;
import dev.flypaper.inference.AnalyticErrors;
import dev.flypaper.inference.intervals.IntervalType;
import dev.flypaper.message.StorageException;
import dev.flypaper.model.Estimate;
import dev.flypaper.model.Fit;
import dev.flypaper.model.FitException;
import dev.flypaper.model.Linearization;
import dev.flypaper.model.likelihood.MaximumLikelihood;
import dev.flypaper.model.likelihood.Optima;
import dev.flypaper.sample.WeightedSample;
import dev.flypaper.spark.SparkJobException;
import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A specification's fit to the full sample.
 *
 * @param estimate with the derived terms
 */
public record FullSampleFit<B>(BoundSpecification<B> binding, Fit<B> fit, Estimate estimate, AnalyticErrors errors)
        implements Serializable {
    /** A solution, or why there is none. */
    record Attempt(@Nullable FullSampleFit<?> solution, String reason, boolean inputFault) implements Serializable {}

    /** Fits least squares, or concludes a likelihood's search from its optima. */
    static <B> FitTask<B, Attempt> errand(BoundSpecification<B> binding, @Nullable Optima optima) {
        return new FitTask<>(binding, site -> {
            try {
                return new Attempt(solve(binding, site.rows(), optima), "", false);
            } catch (InputException | FitException e) {
                return new Attempt(null, String.valueOf(e.getMessage()), e instanceof InputException);
            } catch (SparkJobException | StorageException e) {
                throw e;
            } catch (RuntimeException e) {
                return new Attempt(
                        null,
                        "the model threw " + e + " at "
                                + Arrays.stream(e.getStackTrace())
                                        .findFirst()
                                        .map(String::valueOf)
                                        .orElse("?"),
                        false);
            }
        });
    }

    private static <B> FullSampleFit<B> solve(
            BoundSpecification<B> binding, WeightedSample<B> rows, @Nullable Optima optima) {
        Fit<B> fit = optima != null && binding.estimator() instanceof MaximumLikelihood<B> likelihood
                ? likelihood.conclude(rows, optima)
                : binding.estimator().fit(rows);
        double[] terms = binding.derivation().extend(fit.estimate().values());
        Linearization<B> linear = binding.derivation().extend(fit.linearize(rows, fit.estimate()), terms);
        boolean accelerate = binding.bootstrap().replicates() > 0
                && binding.bootstrap().intervals().contains(IntervalType.BCA);
        return new FullSampleFit<>(
                binding, fit, fit.estimate().withValues(terms), AnalyticErrors.of(linear, rows, accelerate));
    }

    public double aic() {
        return 2.0 * fit.freeParameters() - 2 * estimate.logLikelihood();
    }

    public double bic() {
        return fit.freeParameters() * Math.log((double) binding.census().individuals()) - 2 * estimate.logLikelihood();
    }

    FitSequence<B> replicates(boolean partitioned) {
        return new Replicates<>(binding, fit).stage(partitioned);
    }
}
