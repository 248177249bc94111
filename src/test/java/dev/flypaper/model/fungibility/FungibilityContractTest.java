package dev.flypaper.model.fungibility;

import dev.flypaper.model.ModelContract;
import dev.flypaper.model.Samples;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.ModelFrame;
import java.util.Map;
import java.util.stream.DoubleStream;

class FungibilityContractTest extends ModelContract {
    static final String MODEL = """
            type = fungibility, resources = income, x = [x1], instruments = [z1], price-effects = [a]
            sectors = [{ name = a, own = own1, grant = grant1 }, { name = n, own = own2, grant = grant2 }]
            """;

    private static final double PHI = 0.7;
    private static final double PI = 9;

    /** McGuire's equations (16) and (17). The matching ratio curves in the grant, so its square is an instrument. */
    static ModelFrame modelTwo(int size) {
        RandomStream random = new RandomStream(5);
        double[] income = uniforms(random, size, 2000, 3200);
        double[] need = uniforms(random, size, 0, 1);
        double[] aid = uniforms(random, size, 10, 150);
        double[] other = uniforms(random, size, 15, 40);
        double[] own = new double[size];
        double[] rest = new double[size];
        for (int i = 0; i < size; i++) {
            double minimum = 140 + 20 * need[i];
            double money = income[i] + PI * (other[i] + PHI * aid[i]);
            // Total spending Q solves Q = level − slope·grant/Q.
            double level = 0.03 * money + (1 - PHI) * aid[i] + 0.97 * minimum - 60 + 0.5 * random.normal();
            double slope = 0.97 * (1 - PHI) * minimum;
            double total = (level + Math.sqrt(level * level - 4 * slope * aid[i])) / 2;
            own[i] = total - aid[i];
            rest[i] = 0.07 * (money - (1 + (PHI - 1) * aid[i] / total) * minimum) - other[i] + random.normal();
        }
        return new Samples(size)
                .number("income", income)
                .number("x1", need)
                .number("z1", i -> aid[i] * aid[i])
                .number("grant1", aid)
                .number("grant2", other)
                .number("own1", own)
                .number("own2", rest)
                .frame();
    }

    @Override
    protected String model() {
        return MODEL;
    }

    @Override
    protected ModelFrame sample() {
        return modelTwo(3000);
    }

    @Override
    protected Map<String, Double> truth() {
        return Map.of(
                "a:resources",
                0.03,
                "n:grant:n",
                0.07 * PI - 1,
                "phi:a:a",
                PHI,
                "phi:a:n",
                PHI,
                "pi:a:a",
                PI,
                "relief:a:n",
                1 - PI * 0.1,
                "subsistence:a",
                150.0);
    }

    /** The usual scores leave out the refit of the instruments, whose effect shrinks as 1/√n. */
    @Override
    protected double influenceTolerance() {
        return 0.1;
    }

    @Override
    protected Map.Entry<String, String> regressorAndTerm() {
        return Map.entry("x1", "a:match:a:x1");
    }

    private static double[] uniforms(RandomStream random, int size, double from, double to) {
        return DoubleStream.generate(() -> from + (to - from) * random.uniform())
                .limit(size)
                .toArray();
    }
}
