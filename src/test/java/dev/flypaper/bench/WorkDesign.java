package dev.flypaper.bench;

import dev.flypaper.model.Estimator;
import dev.flypaper.model.Samples;
import dev.flypaper.model.likelihood.MaximumLikelihood;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.WeightedSample;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Hours of work with a corner, a credit that phases in and out, and a benefit that ends at a cliff. A reform enlarges the credit. */
final class WorkDesign {
    /** The change in the mean net tax that the reform brings. */
    static final String COST = "derived:cost";

    private static final String TAXES = """
            taxes = [
              { on = earnings, brackets = [{ from = 0, rate = -%s }, { from = 10000, rate = %s }, { from = 30000, rate = 0 }] }
              { lump-sum = -2000, brackets = [{ from = 26000, rate = 0, jump = 2000 }] }
            ]""";
    static final String MODEL = "type = kinked-budget, outcome = hours, x = [children]\n"
            + "budget { income = other, wage = wage, corner = true, " + TAXES.formatted(0.3, 0.15) + " }\n"
            + "scenarios { existing {}, reform.budget { " + TAXES.formatted(0.4, 0.2) + " } }\n";
    private static final Map<String, Double> PARAMETERS = Map.of(
            "(intercept)",
            100.0,
            "children",
            -150.0,
            "demand:price",
            -70.0,
            "demand:income",
            -0.02,
            "sigma:taste",
            700.0,
            "sigma:noise",
            150.0);
    private static final String FIXED = PARAMETERS.entrySet().stream()
            .map(term -> "\"" + term.getKey() + "\" = " + term.getValue())
            .collect(Collectors.joining(", ", "fixed { ", " }"));

    private WorkDesign() {}

    /** The cost is that in a population of 200,000, whose own error is a tenth of a sample's or less. */
    static Map<String, Double> truth() {
        Samples.Fitted<?> population = Samples.fit(MODEL + FIXED, workers(200_000, new RandomStream(0)));
        Map<String, Double> truth = new TreeMap<>(PARAMETERS);
        truth.put(COST, population.value("payment:reform") - population.value("payment:existing"));
        return truth;
    }

    static ModelFrame sample(int size, RandomStream random) {
        ModelFrame workers = workers(size, random);
        Estimator<?> model = Samples.bind(MODEL + FIXED, workers, WeightedSample.of(workers, Samples.ones(size)));
        MaximumLikelihood<?> likelihood = model.maximumLikelihood().orElseThrow();
        double[] parameters =
                likelihood.parameters().stream().mapToDouble(PARAMETERS::get).toArray();
        return likelihood
                .problem()
                .likelihood()
                .simulator(parameters)
                .orElseThrow()
                .simulate(workers, random);
    }

    private static ModelFrame workers(int size, RandomStream random) {
        return new Samples(size)
                .number("wage", row -> 15 * Math.exp(0.35 * random.normal()))
                .number("other", row -> 12_000 * random.uniform())
                .number("children", row -> Math.floor(3 * random.uniform()))
                .number("hours", row -> 1000 + row % 500)
                .frame();
    }
}
