package dev.flypaper.model.likelihood;

import dev.flypaper.model.Estimate;
import dev.flypaper.model.Resamples;
import dev.flypaper.model.Rows;
import dev.flypaper.optimize.Ascent;
import dev.flypaper.optimize.Constraint;
import dev.flypaper.optimize.Fence;
import dev.flypaper.optimize.Maximizer;
import dev.flypaper.optimize.Objective;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/** Refits a likelihood with several peaks: from each that could plausibly win, and from wider starts on small samples. */
record PeakSearch<B>(Problem<B> problem, List<Peak> peaks, List<double[]> wider) implements Refitter<B> {
    /** A peak of the full sample, in free coordinates. */
    record Peak(double[] point, double[][] information) implements Serializable {}

    static <B> PeakSearch<B> of(Problem<B> problem, Search search, Rows<B> rows, Optima optima) {
        Objective objective = problem.objective(rows);
        double total = rows.totalWeight();
        double plausible = optima.peaks().get(0).logLikelihood() - 20 * search.effort();
        List<Peak> peaks = optima.peaks().stream()
                .filter(peak -> peak.logLikelihood() >= plausible)
                .map(peak -> problem.space().nearest(peak.values()))
                .map(point -> new Peak(point, objective.information(point)))
                .toList();
        int count = problem.space().size() == 0 ? 0 : (int) (search.effort() * Math.min(16, 4000 / total));
        List<double[]> wider = IntStream.range(0, count)
                .mapToObj(index -> Starts.sobol(problem.likelihood(), index))
                .toList();
        return new PeakSearch<>(problem, peaks, wider);
    }

    @Override
    public List<Estimate> refit(Resamples<B> resamples) {
        return resamples.each(
                rows -> problem.likelihood().screen(rows).map(Estimate::failed).orElseGet(() -> search(rows)));
    }

    private Estimate search(Rows<B> rows) {
        Objective objective = problem.objective(rows);
        List<Constraint> constraints = problem.constraints();
        Ascent best = peaks.stream()
                .map(peak -> Maximizer.climb(
                        objective,
                        constraints,
                        Fence.restore(constraints, peak.point()).orElse(peak.point()),
                        peak.information()))
                .reduce(Problem::higher)
                .orElseThrow();
        for (double[] start : wider) {
            best = Problem.higher(best, problem.climbNear(objective, start));
        }
        return problem.withTerms(rows, problem.estimate(rows, best));
    }
}
