package dev.flypaper.engine;

import dev.flypaper.api.InputException;
import dev.flypaper.engine.backend.BoundSpecification;
import dev.flypaper.engine.backend.FitTask;
import dev.flypaper.engine.backend.PreparedSample;
import dev.flypaper.inference.AnalyticErrors;
import dev.flypaper.inference.Averaged;
import dev.flypaper.inference.EffectiveUnits;
import dev.flypaper.inference.WaldTest;
import dev.flypaper.inference.WildRegression;
import dev.flypaper.inference.comparison.Penalty;
import dev.flypaper.inference.intervals.ConfidenceSet;
import dev.flypaper.inference.intervals.Interval;
import dev.flypaper.inference.intervals.IntervalType;
import dev.flypaper.job.BootstrapOptions;
import dev.flypaper.message.FitException;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.Estimate;
import dev.flypaper.model.Fit;
import dev.flypaper.model.Linearization;
import dev.flypaper.model.PointTest;
import dev.flypaper.model.ResamplingScheme;
import dev.flypaper.model.TestResult;
import dev.flypaper.model.likelihood.MaximumLikelihood;
import dev.flypaper.model.likelihood.Optima;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Scores;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.lang3.math.IEEE754rUtils;
import org.jspecify.annotations.Nullable;

/**
 * A specification's fit to the full sample.
 *
 * @param estimate with the derived terms
 * @param inversions by term, the interval that comes from inverting a test, where the job asks for one and the term has it
 * @param tests the job's own
 * @param penalty what its log-likelihood is charged when specifications are ranked, or NaN if it has none
 * @param densities each row's log-density, if it has a likelihood
 */
public record FullSampleFit<B>(
        BoundSpecification<B> bound,
        Fit<B> fit,
        Estimate estimate,
        AnalyticErrors errors,
        Map<Integer, Interval> inversions,
        List<WaldTest> tests,
        double penalty,
        @Nullable Scores<B> densities)
        implements Serializable {
    /** What a task sends back: a fit, or why there is none. */
    record Attempt(
            @Nullable FullSampleFit<?> full, @Nullable Notice failure) implements Serializable {}

    /** Concludes a likelihood's search, or fits a model that has none. Any but a statistical failure ends the run. */
    static <B> FitTask<B, Attempt> task(BoundSpecification<B> bound, @Nullable MultiStartResult search) {
        Optima optima = search == null ? null : search.optima();
        return new FitTask<>(bound, sample -> {
            try {
                return new Attempt(of(bound, sample, optima), null);
            } catch (InputException | FitException e) {
                NoticeCode code =
                        e instanceof InputException ? NoticeCode.INVALID_SPECIFICATION : NoticeCode.NO_ESTIMATE;
                return new Attempt(null, code.of(String.valueOf(e.getMessage())));
            }
        });
    }

    static <B> FullSampleFit<B> of(BoundSpecification<B> bound, PreparedSample<B> sample, @Nullable Optima optima) {
        WeightedSample<B> rows = sample.rows();
        Optional<MaximumLikelihood<B>> likelihood = bound.estimator().maximumLikelihood();
        Fit<B> fit = optima != null && likelihood.isPresent()
                ? likelihood.get().conclude(rows, optima)
                : bound.estimator().fit(rows);
        WeightedSample<Averaged<B>> averaged = sample.averagedRows();
        double[] terms = bound.extend(fit.estimate(), averaged);
        Linearization<B> own = fit.linearize(rows, fit.estimate());
        Linearization<Averaged<B>> linear = bound.extend(own, averaged, terms);
        boolean accelerate = bound.bootstrap().replicates() > 0
                && bound.bootstrap().intervals().contains(IntervalType.BCA);
        FullSampleFit<B> plain = new FullSampleFit<>(
                bound,
                fit,
                fit.estimate().withValues(terms),
                AnalyticErrors.of(linear, averaged, accelerate),
                Map.of(),
                List.of(),
                Double.NaN,
                null);
        BootstrapOptions bootstrap = bound.bootstrap();
        boolean needsWild = bootstrap.scheme().redraws()
                && bootstrap.resamples()
                && (bootstrap.intervals().contains(IntervalType.INVERTED)
                        || !bound.traits().tests().isEmpty());
        Optional<WildRegression> wild = Optional.ofNullable(fit.regression())
                .filter(regression -> needsWild)
                .map(sample::wild);
        return new FullSampleFit<>(
                bound,
                fit,
                plain.estimate,
                plain.errors,
                plain.invert(linear, wild),
                plain.test(new WaldTest.Sample<>(bound.derived(), terms, linear, averaged), wild),
                Penalty.of(
                        fit,
                        rows,
                        own,
                        bound.sampling().cluster() != null,
                        bound.sampling().weights() != null,
                        bound.traits()
                                .ownDummies()
                                .get(0, bound.estimator().parameterCount())
                                .cardinality()),
                bound.estimator().logDensities(rows, fit.estimate()).orElse(null));
    }

    private Map<Integer, Interval> invert(Linearization<?> linear, Optional<WildRegression> wild) {
        BootstrapOptions bootstrap = bound.bootstrap();
        double[] values = estimate.values();
        Map<Integer, Interval> intervals = new HashMap<>();
        wild.filter(regression -> bootstrap.intervals().contains(IntervalType.INVERTED))
                .ifPresent(regression -> IntStream.range(0, values.length)
                        .filter(term -> bound.isSlope(term) && !restsOnOneUnit(term))
                        .forEach(term -> intervals.put(
                                term, regression.invert(values[term], linear.influence()[term], bootstrap.level()))));
        PointTest test = fit.andersonRubin();
        if (test != null && bootstrap.intervals().contains(IntervalType.ANDERSON_RUBIN)) {
            int term = bound.terms().indexOf(test.term());
            double scale = IEEE754rUtils.max(errors.robust()[term], Double.MIN_NORMAL);
            intervals.put(
                    term,
                    new ConfidenceSet(test::pValue, values[term], scale, bootstrap.level())
                            .exactly(IntervalType.ANDERSON_RUBIN));
        }
        return intervals;
    }

    private List<WaldTest> test(WaldTest.Sample<?> sample, Optional<WildRegression> wild) {
        List<WaldTest> tests = new ArrayList<>();
        bound.traits().tests().forEach((name, formulas) -> {
            if (fit.diagnostics().tests().stream().anyMatch(own -> own.name().equals(name))) {
                throw new InputException(
                        "tests." + name + " has the name of one of the model's own tests. Give it another.");
            }
            try {
                tests.add(sample.test(
                        name,
                        formulas,
                        bound.traits().ownDummies()::get,
                        used -> used.noneMatch(bound.traits().sigmas()::get) ? wild : Optional.empty()));
            } catch (InputException dependent) {
                // Fixed parameters can leave one of the model's own tests with nothing to test.
                if (!bound.traits().ofModel().contains(name)) {
                    throw dependent;
                }
            }
        });
        return tests;
    }

    /** Whether a term rests on so few units that no resampling of them, and no robust error, can show its variance. */
    public boolean restsOnOneUnit(int term) {
        return bound.traits().ownDummies().get(term) || errors.effectiveUnits()[term] < EffectiveUnits.LEAST;
    }

    /** Those whose statistic each replicate gives. */
    public List<TestResult> bootstrappedTests() {
        return fit.diagnostics().tests().stream()
                .filter(TestResult::bootstrapped)
                .toList();
    }

    /** Whether those statistics come from flipped residuals, beside the scheme's own resamples. Counts rule that out, since it needs a row for each individual. */
    public boolean flipsForTests() {
        return bound.bootstrap().scheme().has(ResamplingScheme.Property.FLIPS_FOR_TESTS)
                && bound.sampling().counts() == null;
    }

    /** Of some of its rows, in order. */
    public double[] logDensities(ModelFrame frame) {
        double[] values = Matrices.filled(frame.size(), Double.NaN);
        if (densities != null && frame.size() > 0) {
            densities.visit(bound.estimator().prepare(frame), (row, value) -> values[row] = value[0]);
        }
        return values;
    }

    /** −2 log-likelihood + 2 penalty. */
    public double criterion() {
        return 2 * (penalty - estimate.logLikelihood());
    }

    public double aic() {
        return 2.0 * fit.freeParameters() - 2 * estimate.logLikelihood();
    }

    public double bic() {
        return fit.freeParameters() * Math.log((double) bound.counts().individuals()) - 2 * estimate.logLikelihood();
    }
}
