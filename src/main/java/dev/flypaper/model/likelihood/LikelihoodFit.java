package dev.flypaper.model.likelihood;

import dev.flypaper.model.Estimate;
import dev.flypaper.model.Findings;
import dev.flypaper.model.Fit;
import dev.flypaper.model.Frame;
import dev.flypaper.model.Linearization;
import dev.flypaper.model.Resamples;
import dev.flypaper.model.Rows;
import dev.flypaper.model.Status;
import dev.flypaper.numeric.RandomStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A likelihood at the highest peak of the full sample. */
record LikelihoodFit<B>(Problem<B> problem, Estimate estimate, Findings findings, Refitter<B> refitter)
        implements Fit<B> {
    static <B> LikelihoodFit<B> at(Problem<B> problem, Search search, Rows<B> rows, Optima optima) {
        Estimate best = optima.peaks().get(0);
        Likelihood<B> likelihood = problem.likelihood();
        Findings own = likelihood.findings(rows, new Summit<>(problem, rows, best));
        List<String> warnings = new ArrayList<>(own.warnings());
        if (problem.space().size() > 0
                && (!likelihood.singlePeak() || optima.peaks().size() > 1)) {
            warnings.addAll(0, optima.warnings());
        }
        if (best.status() == Status.BOUNDARY) {
            warnings.add(
                    0,
                    "The maximum lies on a boundary: " + best.message() + ". Analytic errors treat that"
                            + " constraint as known, and bootstrap intervals near it may be unreliable.");
        }
        Map<String, String> notes = new HashMap<>(own.notes());
        likelihood.parameters().stream()
                .filter(problem.space()::holds)
                .forEach(name -> notes.put(name, "fixed by the job"));
        Refitter<B> refitter = likelihood.singlePeak()
                ? WarmStart.at(problem, rows, best)
                : PeakSearch.of(problem, search, rows, optima);
        return new LikelihoodFit<>(
                problem,
                problem.withTerms(rows, best),
                new Findings(own.tests(), warnings, notes, own.curves()),
                refitter);
    }

    @Override
    public int freeParameters() {
        return problem.space().size();
    }

    @Override
    public Linearization<B> linearize(Rows<B> rows, Estimate around) {
        return problem.likelihood().extend(rows, Curvature.linearize(problem, rows, parametersOf(around)));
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
    public Frame simulate(Frame frame, RandomStream random) {
        return problem.likelihood().simulate(frame, parametersOf(estimate), random);
    }

    private double[] parametersOf(Estimate terms) {
        return Arrays.copyOf(terms.values(), problem.likelihood().parameters().size());
    }

    private record Summit<B>(Problem<B> problem, Rows<B> rows, Estimate best) implements Likelihood.Summit {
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
            Problem<B> held = problem.holding(Map.of(parameter, value));
            List<double[]> starts = new ArrayList<>(List.of(best.values()));
            starts.addAll(problem.likelihood().starts());
            return held.estimate(rows, held.best(held.objective(rows), starts));
        }
    }
}
