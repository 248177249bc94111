package dev.flypaper.model.kinked;

import dev.flypaper.model.ModelContract;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.ModelFrame;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

class KinkedBudgetTest extends ModelContract {
    private static final String MODEL =
            Fixtures.AFDC + "x = [x], flypaper = true, naive-margin = 2, scenarios.none.budget.grants = []";

    private static final List<String> NAMES =
            new ParameterIndex(List.of("x"), DemandForm.LINEAR.parameters(), true).names();
    private static final double[] TRUTH = {-5, 3, -400, 0.0142, 1.1, 7.66, 2};
    private static final ModelFrame SAMPLE = simulate();

    /** Each of the 51 states' budgets, eleven times over. */
    private static ModelFrame simulate() {
        ModelFrame budgets = Fixtures.read("states.csv")
                .select(IntStream.range(0, 561).map(row -> row % 51).toArray());
        RandomStream random = new RandomStream(1);
        double[] x = DoubleStream.generate(random::normal).limit(budgets.size()).toArray();
        return Fixtures.simulate(MODEL, budgets.withNumbers("x", x), TRUTH, 2);
    }

    @Override
    protected String model() {
        return MODEL;
    }

    @Override
    protected ModelFrame sample() {
        return SAMPLE;
    }

    @Override
    protected Map<String, Double> truth() {
        return NAMES.stream().collect(Collectors.toMap(name -> name, name -> TRUTH[NAMES.indexOf(name)]));
    }

    @Override
    protected Map.Entry<String, String> regressorAndTerm() {
        return Map.entry("x", "x");
    }
}
