package dev.flypaper.model.likelihood;

import dev.flypaper.message.FitException;
import dev.flypaper.optimize.Objective;
import dev.flypaper.sample.Blocks;
import java.nio.DoubleBuffer;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** An objective on partitioned rows, where each pass is a Spark job. It remembers its values, so it can be asked ahead. */
final class PrefetchingObjective implements Objective {
    /** It forgets all before it would hold more numbers than this. */
    private static final int MOST_VALUES = 1 << 18;

    private final Objective objective;
    private final Blocks<?> rows;

    /** By point, the gradient and then the value. */
    private final Map<DoubleBuffer, double[]> known = new ConcurrentHashMap<>();

    /** The objective must serve many threads at once. */
    PrefetchingObjective(Objective objective, Blocks<?> rows) {
        this.objective = objective;
        this.rows = rows;
    }

    @Override
    public double evaluate(double[] point, double[] gradient) {
        DoubleBuffer key = DoubleBuffer.wrap(point.clone());
        double[] found = known.get(key);
        if (found == null) {
            found = BatchObjective.gradientThenValue(objective, point);
            if ((long) known.size() * found.length > MOST_VALUES) {
                known.clear();
            }
            known.put(key, found);
        }
        System.arraycopy(found, 0, gradient, 0, gradient.length);
        return found[gradient.length];
    }

    @Override
    public boolean hasInformation() {
        return objective.hasInformation();
    }

    @Override
    public double[][] information(double[] point) {
        return hasInformation() ? objective.information(point) : Objective.super.information(point);
    }

    @Override
    public void prefetch(Supplier<Stream<Supplier<?>>> computations) {
        if (rows.concurrency() > 1) {
            rows.concurrently(
                    computations.get().map(PrefetchingObjective::tentative).toList());
        }
    }

    /** A statistical failure counts only if the search itself comes to that point. */
    private static Supplier<Boolean> tentative(Supplier<?> computation) {
        return () -> {
            try {
                Object unused = computation.get();
                return true;
            } catch (FitException speculative) {
                return false;
            }
        };
    }
}
