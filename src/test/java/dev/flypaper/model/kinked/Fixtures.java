package dev.flypaper.model.kinked;

import dev.flypaper.model.Samples;
import dev.flypaper.model.Settings;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.WeightedSample;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;

/** Frames and bound likelihoods for the tests of this package. */
final class Fixtures {
    /** The 1970 AFDC formula. */
    static final String AFDC = """
            type = kinked-budget, outcome = benefit
            budget {
              income = income, unit-cost = caseload_share
              grants = [
                { brackets = [{ from = 0, rate = 0.833 }, { from = 18, rate = s_f }, { from = 32, rate = 0 }] }
                { when = medicaid, brackets = [{ from = 0, rate = s_m }] }
              ]
            }
            """;

    private Fixtures() {}

    /** A file of numbers under src/test/resources/kinked. */
    static ModelFrame read(String name) {
        try (InputStream stream = Objects.requireNonNull(Fixtures.class.getResourceAsStream("/kinked/" + name))) {
            return parse(new String(stream.readAllBytes(), StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A header and rows of numbers, with commas between. */
    static ModelFrame parse(String text) {
        List<String[]> lines = text.lines().map(line -> line.split(",", -1)).toList();
        Samples samples = new Samples(lines.size() - 1);
        for (int j = 0; j < lines.get(0).length; j++) {
            int column = j;
            samples.number(lines.get(0)[j].strip(), row -> Double.parseDouble(lines.get(row + 1)[column]));
        }
        return samples.frame();
    }

    static KinkedLikelihood likelihood(String model, ModelFrame frame) {
        return ((KinkedBudgetModel) Samples.model(model))
                .likelihood(frame.schema(), WeightedSample.of(frame, Samples.ones(frame.size())));
    }

    /** The budgets alone, without the checks of a fit. */
    static Budgets budgets(String model, ModelFrame frame) {
        Settings settings = Samples.settings(model);
        Demand form = Demand.read(settings);
        return BudgetRule.read(settings.block("budget"), form).build(frame, form, 1);
    }

    /** The frame with outcomes drawn at these parameters. Its own outcomes need only be valid. */
    static ModelFrame simulate(String model, ModelFrame frame, double[] parameters, long seed) {
        return likelihood(model, frame).simulator(parameters).orElseThrow().simulate(frame, new RandomStream(seed));
    }

    static double[] point(KinkedLikelihood likelihood, double[] parameters) {
        return new QrFactor(likelihood.basis()).solve(parameters);
    }

    static double between(RandomStream random, double low, double high) {
        return low + (high - low) * random.uniform();
    }
}
