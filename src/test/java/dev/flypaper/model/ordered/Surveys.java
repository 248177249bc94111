package dev.flypaper.model.ordered;

import dev.flypaper.model.Samples;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.ModelFrame;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Simulated answers, drawn here without the product's own simulator. */
public final class Surveys {
    /** Spending rises with tastes by this much, which is what biases the single equation. */
    static final double LAMBDA = 0.6;

    private Surveys() {}

    /** Four levels, with slopes 0.5 on a, −0.3 on b and 0.4 on group=y, and cuts at −0.5, 0.4 and 1.2. */
    public static ModelFrame ordered(int size, long seed) {
        RandomStream random = new RandomStream(seed);
        double[] a = normals(size, random);
        double[] b = Matrices.plus(normals(size, random), 0.5, a);
        List<String> group = IntStream.range(0, size)
                .mapToObj(i -> List.of("x", "y", "z").get(random.nextInt(3)))
                .toList();
        int[] answer = IntStream.range(0, size)
                .map(i -> level(
                        0.5 * a[i] - 0.3 * b[i] + (group.get(i).equals("y") ? 0.4 : 0) + random.normal(),
                        -0.5,
                        0.4,
                        1.2))
                .toArray();
        return new Samples(size)
                .number("a", a)
                .number("b", b)
                .text("group", group)
                .label("answer", answer)
                .frame();
    }

    /** Desired spending is 7 + 0.4·income + λw + e with σ = 0.5, and the threshold is 0.3. */
    static ModelFrame sorted(int size, long seed) {
        RandomStream random = new RandomStream(seed);
        double[] income = normals(size, random);
        double[] first = normals(size, random);
        double[] second = normals(size, random);
        double[] spending = new double[size];
        int[] answer = new int[size];
        for (int i = 0; i < size; i++) {
            double w = 0.4 * random.normal();
            spending[i] = 7 + 0.2 * income[i] + 0.3 * first[i] - 0.2 * second[i] + w;
            answer[i] = level(7 + 0.4 * income[i] + LAMBDA * w + 0.5 * random.normal() - spending[i], -0.3, 0.3);
        }
        return new Samples(size)
                .number("income", income)
                .number("first", first)
                .number("second", second)
                .number("spending", spending)
                .label("answer", answer)
                .frame();
    }

    private static double[] normals(int size, RandomStream random) {
        return DoubleStream.generate(random::normal).limit(size).toArray();
    }

    private static int level(double latent, double... cuts) {
        return (int) Arrays.stream(cuts).filter(cut -> latent > cut).count();
    }
}
