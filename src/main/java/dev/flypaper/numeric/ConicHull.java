package dev.flypaper.numeric;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;

/** Finds which of many conditions v·x ≥ 0 imply the rest. One is implied if its v is a nonnegative combination of others (Farkas's lemma). */
public final class ConicHull {
    /** A unit vector this near to the cone is in it. */
    private static final double TOLERANCE = 1e-10;

    /** With this many found, testing another costs more than keeping it. */
    private static final int MOST_TESTED_AGAINST = 500;

    private ConicHull() {}

    /** Items whose vectors span the same cone as all the items' do. Those whose vectors are 0 or not finite are left out. */
    public static <T> List<T> spanning(List<T> items, Function<T, double[]> vector) {
        Map<DoubleBuffer, T> distinct = new LinkedHashMap<>();
        items.forEach(item -> {
            double[] own = vector.apply(item);
            if (Matrices.isFinite(own) && Matrices.dot(own, own) > 0) {
                distinct.putIfAbsent(DoubleBuffer.wrap(own), item);
            }
        });
        if (distinct.isEmpty()) {
            return List.of();
        }
        List<T> candidates = List.copyOf(distinct.values());
        double[][] rays =
                units(distinct.keySet().stream().map(DoubleBuffer::array).toArray(double[][]::new));
        double[] centre = Matrices.times(Matrices.filled(rays.length, 1), rays);
        double[] closeness = Matrices.times(rays, centre);
        List<double[]> kept = new ArrayList<>();
        List<T> found = new ArrayList<>();
        // The rays furthest from the centre are the likeliest to be edges, so they come first.
        IntStream.range(0, rays.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> closeness[i]))
                .forEach(i -> {
                    if (kept.size() >= MOST_TESTED_AGAINST || !contains(kept, rays[i])) {
                        kept.add(rays[i]);
                        found.add(candidates.get(i));
                    }
                });
        return found;
    }

    /** With each coordinate scaled alike, and then each vector to a length of 1. */
    private static double[][] units(double[][] vectors) {
        double[] scales = Arrays.stream(Matrices.transpose(vectors))
                .mapToDouble(column -> Math.sqrt(Matrices.dot(column, column)))
                .map(length -> length > 0 ? 1 / length : 0)
                .toArray();
        return Arrays.stream(vectors)
                .map(each -> Matrices.product(scales, each))
                .map(each -> Matrices.scaled(1 / Math.sqrt(Matrices.dot(each, each)), each))
                .toArray(double[][]::new);
    }

    /** Nonnegative least squares, by the active-set method of Lawson and Hanson. In doubt the answer is no. */
    private static boolean contains(List<double[]> rays, double[] target) {
        List<double[]> active = new ArrayList<>();
        double[] weights = {};
        double[] residual = target;
        for (int round = 0;
                round < 4 * target.length && Matrices.dot(residual, residual) > TOLERANCE * TOLERANCE;
                round++) {
            double[] best = null;
            double steepest = 1e-3 * TOLERANCE;
            for (double[] ray : rays) {
                double slope = Matrices.dot(ray, residual);
                best = slope > steepest ? ray : best;
                steepest = Math.max(steepest, slope);
            }
            if (best == null || active.size() == target.length) {
                return false;
            }
            active.add(best);
            weights = refit(active, Arrays.copyOf(weights, active.size()), target);
            residual = active.isEmpty()
                    ? target
                    : Matrices.plus(target, -1, Matrices.times(weights, active.toArray(double[][]::new)));
        }
        return Matrices.dot(residual, residual) <= TOLERANCE * TOLERANCE;
    }

    /** Moves towards the least-squares weights, and drops each ray whose weight reaches 0 on the way. */
    private static double[] refit(List<double[]> active, double[] start, double[] target) {
        double[] weights = start;
        while (!active.isEmpty()) {
            double[][] columns = Concat.join(active.toArray(double[][]::new), new double[][] {target});
            double[] free =
                    QrFactor.of(columns, Matrices.filled(target.length, 1)).regress(active.size(), active.size());
            int first = -1;
            double share = 1;
            for (int j = 0; j < free.length; j++) {
                if (free[j] <= 0 && !(weights[j] / (weights[j] - free[j]) > share)) {
                    first = j;
                    share = weights[j] == 0 ? 0 : weights[j] / (weights[j] - free[j]);
                }
            }
            if (first < 0) {
                return free;
            }
            weights = ArrayUtils.remove(Matrices.plus(weights, share, Matrices.plus(free, -1, weights)), first);
            active.remove(first);
        }
        return weights;
    }
}
