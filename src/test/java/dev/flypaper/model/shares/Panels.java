package dev.flypaper.model.shares;

import dev.flypaper.model.Samples;
import dev.flypaper.model.leastsquares.References;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.ModelFrame;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Simulated shares, with slopes of 0.8 and −0.4, σ_ε = 0.3 and σ_μ as given. */
final class Panels {
    static final String MODEL = "type = shares, outcome = amount, category = unit, period = year, x = [x1, x2]\n";

    private Panels() {}

    /** Each category is seen in this many periods in a row, from a random one and round the end. */
    static ModelFrame simulate(int categories, int periods, int seen, double sigma) {
        RandomStream random = new RandomStream(6);
        int size = categories * seen;
        int[] first = IntStream.generate(() -> random.nextInt(periods))
                .limit(categories)
                .toArray();
        int[] years = IntStream.range(0, size)
                .map(i -> (first[i / seen] + i) % periods)
                .toArray();
        double[] effects = References.normals(random, categories);
        double[] x1 = References.normals(random, size);
        double[] x2 = References.normals(random, size);
        return new Samples(size)
                .label("unit", IntStream.range(0, size).map(i -> i / seen).toArray())
                .label("year", years)
                .number("x1", x1)
                .number("x2", x2)
                .number(
                        "amount",
                        i -> Math.exp(0.8 * x1[i]
                                - 0.4 * x2[i]
                                + Math.sin(years[i])
                                + sigma * effects[i / seen]
                                + 0.3 * random.normal()))
                .frame();
    }

    /** Draws each level of a label 0, 1 or 2 times. */
    static double[] draws(ModelFrame frame, String label) {
        RandomStream random = new RandomStream(11);
        int[] counts = IntStream.generate(() -> random.nextInt(3))
                .limit(frame.schema().levels(label).size())
                .toArray();
        return Arrays.stream(frame.codes(label))
                .mapToDouble(code -> counts[code])
                .toArray();
    }

    /** The sample that those draws stand for, in which each copy of a level has a label of its own. */
    static ModelFrame repeated(ModelFrame frame, String label, double[] draws) {
        int[] copies = IntStream.range(0, 2 * frame.size())
                .filter(k -> k % 2 < draws[k / 2])
                .toArray();
        ModelFrame rows = frame.select(Arrays.stream(copies).map(k -> k / 2).toArray());
        Samples samples = new Samples(rows.size());
        rows.numbers().forEach(samples::number);
        rows.codes().forEach(samples::label);
        int[] codes = rows.codes(label);
        return samples.label(
                        label,
                        IntStream.range(0, codes.length)
                                .map(i -> 2 * codes[i] + copies[i] % 2)
                                .toArray())
                .frame();
    }
}
