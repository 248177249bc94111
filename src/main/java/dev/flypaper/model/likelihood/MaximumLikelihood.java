package dev.flypaper.model.likelihood;

import dev.flypaper.api.InputException;
import dev.flypaper.message.FitException;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.Diagnostics;
import dev.flypaper.model.Estimate;
import dev.flypaper.model.Estimator;
import dev.flypaper.model.Fit;
import dev.flypaper.model.FitStatus;
import dev.flypaper.model.Linearization;
import dev.flypaper.model.OutcomeSimulator;
import dev.flypaper.model.Predictor;
import dev.flypaper.model.Refitter;
import dev.flypaper.model.Trace;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.optimize.Objective;
import dev.flypaper.optimize.OptimizationResult;
import dev.flypaper.optimize.SqpOptimizer;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Resamples;
import dev.flypaper.sample.Scores;
import dev.flypaper.sample.WeightedSample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The estimator of any {@link Likelihood}. Its search comes in pieces, {@link #climb} and {@link #profile}, that the
 * engine can spread over executors before it calls {@link #conclude}.
 */
public record MaximumLikelihood<B>(RestrictedLikelihood<B> problem, StartOptions search) implements Estimator<B> {

    public static <B> MaximumLikelihood<B> of(Likelihood<B> likelihood, Map<String, Double> fixed) {
        FixedParameters.requireKnown(fixed.keySet(), likelihood.parameters(), "model.fixed");
        return new MaximumLikelihood<>(
                new RestrictedLikelihood<>(likelihood, FreeParameterSpace.of(likelihood, fixed)), StartOptions.DEFAULT);
    }

    public MaximumLikelihood<B> searching(StartOptions wanted) {
        FixedParameters.requireKnown(wanted.grid().keySet(), parameters(), "starts.grid");
        return new MaximumLikelihood<>(problem, wanted);
    }

    public List<String> parameters() {
        return problem.likelihood().parameters();
    }

    public boolean isFixed(String parameter) {
        return problem.space().holds(parameter);
    }

    @Override
    public List<String> terms() {
        return Concat.join(parameters(), problem.derivedTerms());
    }

    @Override
    public int parameterCount() {
        return parameters().size();
    }

    @Override
    public int revision() {
        return problem.likelihood().revision();
    }

    @Override
    public B prepare(ModelFrame frame) {
        return problem.likelihood().prepare(frame);
    }

    @Override
    public Fit<B> fit(WeightedSample<B> rows) {
        Stream<Estimate> ends = IntStream.range(0, startCount()).mapToObj(index -> climb(rows, start(index)));
        return conclude(rows, optima(ends.toList()));
    }

    public int startCount() {
        return new StartSequence(problem, search).count();
    }

    /** The parameters of a start, numbered from 0. */
    public double[] start(int index) {
        return new StartSequence(problem, search).get(index);
    }

    /** The peak above a start, with its parameters as values. */
    public Estimate climb(WeightedSample<B> rows, double[] start) {
        return problem.estimate(rows, problem.orRestart(rows, ascend(rows, start)));
    }

    /** As {@link #climb}, but never turning to {@link StartValues#restart}. */
    public Estimate climbOnce(WeightedSample<B> rows, double[] start) {
        return problem.estimate(rows, ascend(rows, start));
    }

    private OptimizationResult ascend(WeightedSample<B> rows, double[] start) {
        return SqpOptimizer.climb(
                problem.objective(rows), problem.constraints(), problem.space().nearest(start));
    }

    public Optima optima(List<Estimate> climbs) {
        return Optima.of(problem.space(), climbs);
    }

    /** The fit at the highest peak. See {@link Estimator#fit} for what it throws when there is none. */
    public Fit<B> conclude(WeightedSample<B> rows, Optima optima) {
        if (!optima.peaks().isEmpty()) {
            return fitAt(rows, optima);
        }
        OptimizationResult result = ascend(rows, start(0));
        problem.diagnose(rows, result).ifPresent(fault -> {
            throw new InputException("The estimates do not exist: " + fault + ". Remove or merge what is named.");
        });
        if (result.termination() == OptimizationResult.Termination.NOT_FINITE) {
            problem.likelihood()
                    .diagnosis()
                    .impossibleRow(rows, problem.space().point(result.point()))
                    .ifPresent(fault -> {
                        throw new InputException(fault);
                    });
        }
        String reason = problem.estimate(rows, result).message();
        if (problem.space().size() == 0) {
            throw new InputException(
                    "model.fixed holds every parameter, at a point that cannot be used (" + reason + ").");
        }
        throw new FitException(
                startCount() == 1 ? reason : "all " + startCount() + " starts failed, the first because " + reason);
    }

    private Fit<B> fitAt(WeightedSample<B> rows, Optima optima) {
        Estimate best = optima.peaks().get(0);
        boolean unimodal = problem.startValues().isUnimodal();
        List<Notice> warnings = new ArrayList<>();
        if (best.status() == FitStatus.BOUNDARY) {
            warnings.add(
                    NoticeCode.BOUNDARY.of(
                            "The maximum lies on a boundary: " + best.message()
                                    + ". Analytic errors treat that constraint as known, and bootstrap intervals near it may be unreliable."));
        }
        if (problem.space().size() > 0 && (!unimodal || optima.peaks().size() > 1)) {
            warnings.addAll(optima.warnings());
        }
        Map<String, Notice> notes = new HashMap<>();
        parameters().stream()
                .filter(this::isFixed)
                .forEach(name -> notes.put(name, NoticeCode.FIXED_PARAMETER.of("fixed by the job")));
        Diagnostics diagnostics = new Diagnostics(List.of(), warnings, notes, List.of());
        MleContext<B> context = new MleContext<>(problem, rows, best);
        List<Supplier<Diagnostics>> parts = problem.likelihood().postEstimation().stream()
                .<Supplier<Diagnostics>>map(part -> () -> part.diagnostics(context))
                .toList();
        Map.Entry<List<Diagnostics>, Refitter<B>> found = rows.blocks()
                .both(
                        () -> rows.blocks().concurrently(parts),
                        () -> unimodal
                                ? WarmStartRefitter.at(problem, rows, best)
                                : MultiStartRefitter.of(problem, search, rows, optima));
        return new Fit<>(
                this,
                problem.withTerms(rows, best),
                problem.space().size(),
                found.getKey().stream().reduce(diagnostics, Diagnostics::plus),
                found.getValue(),
                null);
    }

    @Override
    public Linearization<B> linearize(WeightedSample<B> rows, Estimate around) {
        double[] parameters = Arrays.copyOf(around.values(), parameterCount());
        if (Matrices.isFinite(parameters)) {
            return DeltaMethod.linearize(problem, rows, parameters, List.of());
        }
        // A replicate keeps no finite point for what it does not identify, so one is found again.
        double[] guess = start(0);
        double[] start = IntStream.range(0, guess.length)
                .mapToDouble(j ->
                        Double.isFinite(parameters[j]) && !problem.startValues().isUnimodal()
                                ? parameters[j]
                                : guess[j])
                .toArray();
        return ExtendedMaximum.find(
                        problem,
                        rows,
                        problem.feasible(problem.space().nearest(start)),
                        objective -> problem.climbNear(objective, start))
                .map(ExtendedMaximum::linearize)
                .orElseGet(() -> DeltaMethod.linearize(problem, rows, start, List.of())
                        .withRows(all -> Matrices.scaled(Double.NaN, all)));
    }

    @Override
    public Optional<Scores<B>> logDensities(WeightedSample<B> rows, Estimate at) {
        return problem.likelihood().logDensities(point(at));
    }

    @Override
    public Trace trace(WeightedSample<B> rows, Estimate around, Linearization<B> linear) {
        return Trace.of(
                rows,
                linear,
                IntStream.range(0, parameterCount()),
                1,
                problem.space().size());
    }

    /** The resamples go through the rows together, as they did when they were fitted. */
    @Override
    public double[] logLikelihoods(Resamples<B> resamples, List<Estimate> estimates, Resamples<B> others) {
        int count = parameterCount();
        List<BatchObjective.EvaluationRequest> requests = IntStream.range(0, estimates.size())
                .filter(k -> estimates.get(k).usable()
                        && Matrices.isFinite(Arrays.copyOf(estimates.get(k).values(), count)))
                .mapToObj(k ->
                        new BatchObjective.EvaluationRequest(k, point(estimates.get(k)), BatchObjective.Need.VALUE))
                .toList();
        double[] sums = Matrices.filled(estimates.size(), Double.NaN);
        if (!requests.isEmpty()) {
            Likelihood<B> likelihood = problem.likelihood();
            int size = others.size();

            double[][] found = others.blocks()
                    .reduce(batch -> likelihood.weighAll(batch, size).evaluate(requests), Matrices::plus);
            for (int at = 0; at < found.length; at++) {
                sums[requests.get(at).resample()] = found[at][count];
            }
        }
        return sums;
    }

    private double[] point(Estimate estimate) {
        return problem.space()
                .point(problem.space()
                        .nearest(
                                Arrays.copyOf(estimate.values(), problem.space().parameterCount())));
    }

    @Override
    public Predictor predictor(WeightedSample<B> rows, Estimate at) {
        double[] parameters = Arrays.copyOf(at.values(), parameterCount());
        return frame -> problem.likelihood().predict(frame, parameters);
    }

    public Optional<OutcomeSimulator> simulator(Estimate estimate) {
        return problem.likelihood().simulator(Arrays.copyOf(estimate.values(), parameterCount()));
    }

    /** The profile likelihood along a row of points, each started from its neighbour and from the highest peaks.
     *
     * @param points the parameters to hold at each
     */
    public List<Estimate> profile(WeightedSample<B> rows, List<Estimate> peaks, List<Map<String, Double>> points) {
        List<Estimate> profile = new ArrayList<>();
        double[] neighbour = peaks.get(0).values();
        for (Map<String, Double> point : points) {
            RestrictedLikelihood<B> held = problem.holding(point);
            Objective objective = held.objective(rows);
            OptimizationResult result = held.climbNear(objective, neighbour);
            if (!problem.startValues().isUnimodal()) {
                List<double[]> rivals =
                        peaks.stream().limit(3).map(Estimate::values).toList();
                result = RestrictedLikelihood.higher(result, held.best(objective, rivals));
            }
            if (!result.converged()) {
                result = RestrictedLikelihood.higher(
                        result, held.best(objective, problem.startValues().defaults()));
            }
            Estimate estimate = held.estimate(rows, result);
            neighbour = estimate.usable() ? estimate.values() : neighbour;
            profile.add(estimate);
        }
        return profile;
    }

    @Override
    public Optional<MaximumLikelihood<B>> maximumLikelihood() {
        return Optional.of(this);
    }
}
