package dev.flypaper.model.likelihood;

import dev.flypaper.numeric.Matrices;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.random.SobolSequenceGenerator;

/** The numbered starts of a search: the grid and then Sobol points, or else the model's own. */
record StartSequence(RestrictedLikelihood<?> problem, StartOptions search) {
    /** The most dimensions for which Commons Math has direction numbers. */
    private static final int SOBOL_DIMENSIONS = 1000;

    int count() {
        if (problem.space().size() == 0) {
            return 1;
        }
        return search.isExplicit()
                ? search.gridSize() + search.sobol()
                : problem.startValues().defaults().size();
    }

    /** A start's parameters. What the job spelled out is left as it is, even when infeasible. */
    double[] get(int index) {
        List<double[]> defaults = problem.startValues().defaults();
        if (!search.isExplicit() || problem.space().size() == 0) {
            return feasibleNear(problem, defaults.get(index));
        }
        if (index >= search.gridSize()) {
            return feasibleNear(problem, sobol(problem.likelihood(), index - search.gridSize()));
        }
        Map<String, Double> named = new HashMap<>();
        int rest = index;
        int stride = search.gridSize();
        for (Map.Entry<String, double[]> axis : search.grid().entrySet()) {
            stride /= axis.getValue().length;
            named.put(axis.getKey(), axis.getValue()[rest / stride]);
            rest %= stride;
        }
        return feasibleNear(problem.holding(named), defaults.get(0));
    }

    /** The parameters at a point of the Sobol sequence, after its first, which is a corner. */
    static double[] sobol(Likelihood<?> likelihood, int index) {
        int size = likelihood.parameters().size();
        double[] point = new SobolSequenceGenerator(Math.min(size, SOBOL_DIMENSIONS)).skipTo(index + 1);
        double[] unit = Matrices.filled(size, 0.5);
        System.arraycopy(point, 0, unit, 0, point.length);
        return likelihood.startValues().spread(unit);
    }

    private static double[] feasibleNear(RestrictedLikelihood<?> problem, double[] parameters) {
        FreeParameterSpace space = problem.space();
        return space.parameters(problem.feasible(space.nearest(parameters)));
    }
}
