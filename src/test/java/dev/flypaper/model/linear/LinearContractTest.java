package dev.flypaper.model.linear;

import dev.flypaper.model.ModelContract;
import dev.flypaper.model.Samples;
import dev.flypaper.model.leastsquares.References;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.ModelFrame;
import java.util.Map;
import java.util.stream.IntStream;

/** Exactly identified, where the usual two-stage scores are the exact derivatives. */
class LinearContractTest extends ModelContract {
    @Override
    protected String model() {
        return "type = linear, outcome = y, x = [x], endogenous = [a], instruments = [z]";
    }

    @Override
    protected ModelFrame sample() {
        RandomStream random = new RandomStream(3);
        int size = 1500;
        double[] x = References.normals(random, size);
        double[] z = References.normals(random, size);
        double[] error = References.normals(random, size);
        double[] a = IntStream.range(0, size)
                .mapToDouble(i -> z[i] + 0.5 * x[i] + error[i] + random.normal())
                .toArray();
        return new Samples(size)
                .number("x", x)
                .number("z", z)
                .number("a", a)
                .number("y", i -> 2 + 0.7 * x[i] - 0.4 * a[i] + error[i])
                .frame();
    }

    @Override
    protected Map<String, Double> truth() {
        return Map.of("(intercept)", 2.0, "x", 0.7, "a", -0.4);
    }

    @Override
    protected Map.Entry<String, String> regressorAndTerm() {
        return Map.entry("x", "x");
    }
}
