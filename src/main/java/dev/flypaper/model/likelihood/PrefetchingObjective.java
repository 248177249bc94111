package dev.flypaper.model.likelihood;

import dev.flypaper.message.FitException;
import dev.flypaper.optimize.Objective;
import dev.flypaper.sample.Blocks;
import java.nio.DoubleBuffer;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** An objective on partitioned rows, where each pass is a Spark job. It remembers its values, so it can be asked ahead. */
final class PrefetchingObjective implements Objective {
    /** It forgets all before it would hold more numbers than this. */
    private static final int MOST_VALUES = 1 << 18;

    private final Objective objective;
    private final Function<List<double[]>, double[][]> batch;
    private final Blocks<?> rows;

    /** By point, the gradient and then the value. */
    private final Map<DoubleBuffer, double[]> known = new ConcurrentHashMap<>();

    /** Set once a search has ended, to stop what was running beside it. */
    private volatile boolean abandoned;

    /** The objective must serve many threads at once. The batch gives its gradient and then its value at each point, in one pass. */
    PrefetchingObjective(Objective objective, Function<List<double[]>, double[][]> batch, Blocks<?> rows) {
        this.batch = batch;
        this.objective = objective;
        this.rows = rows;
    }

    @Override
    public double evaluate(double[] point, double[] gradient) {
        double[] found = known.get(DoubleBuffer.wrap(point));
        if (found == null) {
            if (abandoned) {
                throw new FitException("the search no longer needs this point");
            }
            found = BatchObjective.gradientThenValue(objective, point);
            remember(point, found);
        }
        System.arraycopy(found, 0, gradient, 0, gradient.length);
        return found[gradient.length];
    }

    private void remember(double[] point, double[] found) {
        if ((long) known.size() * found.length > MOST_VALUES) {
            known.clear();
        }
        known.put(DoubleBuffer.wrap(point.clone()), found);
    }

    @Override
    public void prefetch(Supplier<Stream<double[]>> points) {
        List<double[]> wanted = points.get()
                .filter(point -> !known.containsKey(DoubleBuffer.wrap(point)))
                .toList();
        if (wanted.size() > 1 && (long) wanted.size() * wanted.get(0).length < MOST_VALUES) {
            attempt(() -> {
                double[][] found = batch.apply(wanted);
                IntStream.range(0, found.length).forEach(k -> remember(wanted.get(k), found[k]));
            });
        }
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
    public void speculate(Runnable search, Supplier<Stream<Runnable>> likely) {
        if (rows.concurrency() < 2) {
            search.run();
            return;
        }
        Supplier<Boolean> leader = () -> {
            try {
                search.run();
                return true;
            } finally {
                abandoned = true;
            }
        };
        Stream<Supplier<Boolean>> others = likely.get().map(computation -> () -> attempt(computation));
        try {
            rows.concurrently(Stream.concat(Stream.of(leader), others).toList());
        } finally {
            abandoned = false;
        }
    }

    @Override
    public boolean isLatencyBound() {
        return rows.isLatencyBound();
    }

    /** A statistical failure counts only if the search itself comes to that point. */
    private boolean attempt(Runnable computation) {
        try {
            if (!abandoned) {
                computation.run();
            }
            return true;
        } catch (FitException speculative) {
            return false;
        }
    }
}
