package dev.flypaper.model.likelihood;

import dev.flypaper.model.Estimate;
import dev.flypaper.numeric.Concat;
import dev.flypaper.sample.WeightedSample;
import java.util.List;
import java.util.Map;

/** The full sample's maximum, as tests and warnings may ask about it. */
public record MleContext<B>(RestrictedLikelihood<B> problem, WeightedSample<B> rows, Estimate best) {

    public boolean isFixed(String parameter) {
        return problem.space().holds(parameter);
    }

    /** The maximum with one more parameter held, with the parameters as its values. */
    public Estimate holding(String parameter, double value) {
        RestrictedLikelihood<B> held = problem.holding(Map.of(parameter, value));
        List<double[]> starts =
                Concat.join(List.of(best.values()), problem.startValues().defaults());
        return held.estimate(rows, held.best(held.objective(rows), starts));
    }

    /** The likelihood-ratio statistic against a restricted fit. */
    public double ratio(Estimate restricted) {
        return 2 * (best.logLikelihood() - restricted.logLikelihood());
    }
}
