package dev.flypaper.model.likelihood;

import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.Diagnostics;
import dev.flypaper.model.Estimate;
import dev.flypaper.model.Fit;
import dev.flypaper.model.FitStatus;
import dev.flypaper.model.Linearization;
import dev.flypaper.model.OutcomeSimulator;
import dev.flypaper.sample.Resamples;
import dev.flypaper.sample.WeightedSample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A likelihood at the highest peak of the full sample. */
record LikelihoodFit<B>(
        RestrictedLikelihood<B> problem, Estimate estimate, Diagnostics diagnostics, Refitter<B> refitter)
        implements Fit<B> {
    static <B> LikelihoodFit<B> at(
            RestrictedLikelihood<B> problem, StartOptions search, WeightedSample<B> rows, Optima optima) {
        Estimate best = optima.peaks().get(0);
        Likelihood<B> likelihood = problem.likelihood();
        Diagnostics own = likelihood.diagnostics(rows, new Summit<>(problem, rows, best));
        List<Notice> warnings = new ArrayList<>(own.warnings());
        if (problem.space().size() > 0
                && (!likelihood.singlePeak() || optima.peaks().size() > 1)) {
            warnings.addAll(0, optima.warnings());
        }
        if (best.status() == FitStatus.BOUNDARY) {
            warnings.add(
                    0,
                    NoticeCode.BOUNDARY.of(
                            "The maximum lies on a boundary: " + best.message() + ". Analytic errors treat that"
                                    + " constraint as known, and bootstrap intervals near it may be unreliable."));
        }
        Map<String, Notice> notes = new HashMap<>(own.notes());
        likelihood.parameters().stream()
                .filter(problem.space()::holds)
                .forEach(name -> notes.put(name, NoticeCode.FIXED_PARAMETER.of("fixed by the job")));
        Refitter<B> refitter = likelihood.singlePeak()
                ? WarmStartRefitter.at(problem, rows, best)
                : MultiStartRefitter.of(problem, search, rows, optima);
        return new LikelihoodFit<>(
                problem,
                problem.withTerms(rows, best),
                new Diagnostics(own.tests(), warnings, notes, own.curves()),
                refitter);
    }

    @Override
    public int freeParameters() {
        return problem.space().size();
    }

    @Override
    public Linearization<B> linearize(WeightedSample<B> rows, Estimate around) {
        return problem.likelihood().extend(rows, DeltaMethod.linearize(problem, rows, parametersOf(around)));
    }

    @Override
    public List<Estimate> refit(Resamples<B> resamples) {
        return refitter.refit(resamples);
    }

    @Override
    public int batchSize() {
        return refitter.batchSize();
    }

    @Override
    public Optional<OutcomeSimulator> simulator() {
        return Optional.of((frame, random) -> problem.likelihood().simulate(frame, parametersOf(estimate), random));
    }

    private double[] parametersOf(Estimate terms) {
        return Arrays.copyOf(terms.values(), problem.likelihood().parameters().size());
    }

    private record Summit<B>(RestrictedLikelihood<B> problem, WeightedSample<B> rows, Estimate best)
            implements Likelihood.Summit {
        @Override
        public double[] parameters() {
            return best.values();
        }

        @Override
        public double logLikelihood() {
            return best.logLikelihood();
        }

        @Override
        public boolean isFixed(String parameter) {
            return problem.space().holds(parameter);
        }

        @Override
        public Estimate holding(String parameter, double value) {
            RestrictedLikelihood<B> held = problem.holding(Map.of(parameter, value));
            List<double[]> starts = new ArrayList<>(List.of(best.values()));
            starts.addAll(problem.likelihood().starts());
            return held.estimate(rows, held.best(held.objective(rows), starts));
        }
    }
}
