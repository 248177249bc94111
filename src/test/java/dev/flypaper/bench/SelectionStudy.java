package dev.flypaper.bench;

import dev.flypaper.TestSpark;
import dev.flypaper.engine.FullSampleFit;
import dev.flypaper.engine.InMemoryRun;
import dev.flypaper.engine.InMemoryRun.Fitted;
import dev.flypaper.inference.comparison.Selection;
import dev.flypaper.inference.intervals.Draws;
import dev.flypaper.inference.intervals.Interval;
import dev.flypaper.inference.intervals.IntervalCalculator;
import dev.flypaper.inference.intervals.IntervalType;
import dev.flypaper.numeric.RandomStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * How often 95% intervals cover the truth when AIC chooses among close forms, and how often it chooses cluster dummies that are
 * noise. It prints the tables of docs/validation.md. Arguments: samples and replicates.
 */
public final class SelectionStudy {
    private static final int POPULATION = 400_000;
    private static final String FORMS = """
        grid.form { level.model.x = [x], root.model.x = ["sqrt(x)"], log.model.x = ["ln(x)"], inverse.model.x = ["1 / sqrt(x)"] }
        """;
    private static final List<Cell> DESIGNS = List.of(
            new Cell(
                    "Least squares, four forms of a regressor",
                    200,
                    "model { type = linear, outcome = y, marginal-effects = true }\n" + FORMS,
                    "ame:x",
                    "form=log"),
            new Cell(
                    "Ordered probit, the same four forms",
                    500,
                    "model { type = ordered, outcome = answer, marginal-effects = true }\n" + FORMS,
                    "ame:2:x",
                    "form=log"),
            new Cell("Ordered answers, four links", 500, """
        model { type = ordered, outcome = answer, x = ["ln(x)"], marginal-effects = true }
        grid.model.link = [probit, logit, cloglog, loglog]
        """, "ame:2:x", "link=probit"));

    /** A grid, the term that is followed across it, and the id of the true specification. */
    private record Cell(String name, int rows, String job, String term, String truth) {}

    private SelectionStudy() {}

    public static void main(String[] arguments) {
        int samples = Integer.parseInt(arguments[0]);
        int replicates = Integer.parseInt(arguments[1]);
        TestSpark.session();
        System.out.println("| Design | The true form wins | The winner's own interval | selected | simultaneous |");
        for (Cell cell : DESIGNS) {
            List<Fitted> limits =
                    fit(sample(POPULATION, random(cell.name(), 0)), cell.job() + "bootstrap.replicates = 0");
            print(cell.name(), samples, seed -> trial(cell, limits, seed, replicates));
        }
        System.out.println("| Model | Dummies chosen | If they had no penalty | By plain AIC |");
        for (String type : List.of("linear, outcome = y", "ordered-probit, outcome = answer")) {
            print(type, samples, seed -> dummies(type, seed));
        }
        TestSpark.session().stop();
    }

    /** Each form's own target is its estimate in a population, and the search's target is the true form's. */
    private static List<Boolean> trial(Cell cell, List<Fitted> limits, int seed, int replicates) {
        List<Fitted> fits = fit(
                sample(cell.rows(), random(cell.name(), seed)),
                cell.job() + "bootstrap { seed = " + seed + ", replicates = " + replicates + " }");
        String term = cell.term();
        List<Selection.Candidate> candidates = fits.stream()
                .map(each -> new Selection.Candidate(
                        each.full().penalty(),
                        new int[] {each.place(term)},
                        new double[] {each.estimate(term)},
                        new double[] {draws(each, term).deviation()}))
                .toList();
        Selection selection = new Selection(candidates, replicates);
        IntStream.range(0, fits.size())
                .forEach(k ->
                        fits.get(k).replicates().forEach(each -> selection.add(k, each.number() - 1, each.fit())));
        Selection.Outcome outcome = selection.finish();
        Fitted winner = Collections.min(
                fits, Comparator.comparingDouble(each -> each.full().criterion()));
        double truth = limits.stream()
                .filter(each -> each.result().id().equals(cell.truth()))
                .findFirst()
                .orElseThrow()
                .estimate(term);
        return List.of(
                winner.result().id().equals(cell.truth()),
                covers(percentile(winner.estimate(term), draws(winner, term)), truth),
                covers(percentile(winner.estimate(term), new Draws(outcome.selected()[0])), truth),
                IntStream.range(0, fits.size())
                        .allMatch(k -> covers(
                                Interval.simultaneous(
                                        candidates.get(k).estimates()[0],
                                        candidates.get(k).errors()[0],
                                        new Draws(outcome.largestT()[0]),
                                        0.95),
                                limits.get(k).estimate(term))));
    }

    /** Thirty clusters of twenty rows, which in truth have nothing in common. */
    private static List<Boolean> dummies(String type, int seed) {
        List<Fitted> fits = fit(sample(600, random(type, seed)), "model { type = " + type + " }\n" + """
        grid.effects { without.model.x = ["ln(x)"], with.model.x = ["ln(x)", "factor(g)"] }
        bootstrap { cluster = g, replicates = 0 }""");
        FullSampleFit<?> without = fits.get(0).full();
        FullSampleFit<?> with = fits.get(1).full();
        int added = with.fit().freeParameters() - without.fit().freeParameters();
        return List.of(
                with.criterion() < without.criterion(),
                with.criterion() - 2 * added < without.criterion(),
                with.aic() < without.aic());
    }

    private static Draws draws(Fitted fitted, String term) {
        return new Draws(fitted.replicates().stream()
                .filter(each -> each.fit().usable())
                .mapToDouble(each -> each.terms()[fitted.place(term)])
                .toArray());
    }

    private static Interval percentile(double estimate, Draws draws) {
        return new IntervalCalculator(estimate, Double.NaN, Double.NaN, draws, draws).of(IntervalType.PERCENTILE, 0.95);
    }

    private static boolean covers(Interval interval, double value) {
        return interval.low() <= value && value <= interval.high();
    }

    /** ln x is normal with a standard deviation of 0.6, and y = 0.6·ln x + a standard normal error. The answer cuts y in three. */
    private static String sample(int rows, RandomStream random) {
        StringBuilder csv = new StringBuilder("g,x,y,answer\n");
        for (int row = 0; row < rows; row++) {
            double log = 0.6 * random.normal();
            double y = 0.6 * log + random.normal();
            csv.append(row % 30)
                    .append(',')
                    .append((float) Math.exp(log))
                    .append(',')
                    .append((float) y)
                    .append(',')
                    .append(y < -0.5 ? 0 : y < 0.8 ? 1 : 2)
                    .append('\n');
        }
        return csv.toString();
    }

    private static RandomStream random(String name, int seed) {
        return new RandomStream(RandomStream.key(RandomStream.key(name), seed));
    }

    private static List<Fitted> fit(String csv, String job) {
        try {
            Path file = Files.writeString(Files.createTempFile("selection-study", ".csv"), csv);
            List<Fitted> fits = InMemoryRun.fit("data.path = \"" + file + "\"\n" + job);
            Files.delete(file);
            return fits;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void print(String name, int samples, IntFunction<List<Boolean>> trial) {
        List<List<Boolean>> trials =
                IntStream.rangeClosed(1, samples).parallel().mapToObj(trial).toList();
        System.out.println(IntStream.range(0, trials.get(0).size())
                .mapToObj(column -> String.format(
                        Locale.ROOT,
                        "%.1f",
                        100.0 * trials.stream().filter(each -> each.get(column)).count() / samples))
                .collect(Collectors.joining(" | ", "| " + name + " | ", " |")));
    }
}
