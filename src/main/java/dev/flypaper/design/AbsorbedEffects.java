package dev.flypaper.design;

import dev.flypaper.message.FitException;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One sample's least-squares effects α of each column x on the absorbed dummies D. They solve D'WD·α = D'W·x by conjugate
 * gradients, scaled by each level's weight. A step is one pass over the rows, and no matrix is formed.
 *
 * @param effects as [column][level]
 * @param means of the columns
 * @param lengths of the columns, before any effect is taken out
 */
public record AbsorbedEffects(double[][] effects, double[] means, double[] lengths) implements Serializable {
    /** Goes on until only rounding is left. */
    public static final double EXACT = 0;

    /** An error of this share of what remains of a column enters the cross-products only as its square. */
    public static final double CLOSE = 1e-6;

    /** Long sums are uncertain by about this share of a column's length. */
    private static final double ROUNDING = 1e-12;

    private static final int MOST_STEPS = 10_000;

    /** Columns, and their rows' {@link Absorption#codes}. */
    public record Coded(Columns columns, int[][] codes) {}

    public static AbsorbedEffects of(Absorption absorption, WeightedSample<Coded> rows, double tolerance) {
        int levels = absorption.levels();
        int first = absorption.keys()[0].length;
        double[][] sums = rows.reduce((coded, weights) -> sums(coded, weights.values(), levels), Matrices::plus);
        int count = sums.length - 2;
        double[] scales = Arrays.stream(sums[count])
                .map(weight -> weight > 0 ? 1 / weight : 0)
                .toArray();
        double[] squares = Arrays.copyOf(sums[count + 1], count);
        double total = Arrays.stream(sums[count], 0, first).sum();
        double[][] effects = new double[count][];
        double[] means = new double[count];
        for (int j = 0; j < count; j++) {
            effects[j] = Matrices.product(scales, sums[j]);
            Arrays.fill(effects[j], first, levels, 0);
            means[j] = total > 0 ? Arrays.stream(sums[j], 0, first).sum() / total : 0;
        }
        if (first < levels) {
            List<Solver> solvers = IntStream.range(0, count)
                    .mapToObj(j -> new Solver(effects[j], sums[j], scales, squares[j], tolerance))
                    .toList();
            solve(solvers, rows);
        }
        return new AbsorbedEffects(
                effects, means, Arrays.stream(squares).map(Math::sqrt).toArray());
    }

    private static void solve(List<Solver> solvers, WeightedSample<Coded> rows) {
        List<Solver> running = solvers;
        for (int step = 0; !running.isEmpty(); step++) {
            if (step == MOST_STEPS) {
                throw new FitException("the absorbed effects share too few rows to be told apart");
            }
            double[][] directions =
                    running.stream().map(solver -> solver.direction).toArray(double[][]::new);
            double[][] images = rows.reduce(
                    (coded, weights) -> Arrays.stream(directions)
                            .map(direction -> image(direction, coded.codes(), weights.values()))
                            .toArray(double[][]::new),
                    Matrices::plus);
            List<Solver> unfinished = new ArrayList<>();
            for (int k = 0; k < images.length; k++) {
                if (running.get(k).advance(images[k])) {
                    unfinished.add(running.get(k));
                }
            }
            running = unfinished;
        }
    }

    /** The columns less their effects. Their means are put back, so the constant stays 1. */
    public Columns subtractFrom(Coded coded) {
        return coded.columns().map((run, from) -> {
            for (int j = 0; j < run.length; j++) {
                double[] column = run[j];
                double[] own = effects[j];
                for (int set = 0; set < coded.codes().length; set++) {
                    int[] codes = coded.codes()[set];
                    double mean = set == 0 ? means[j] : 0;
                    for (int i = 0; i < column.length; i++) {
                        column[i] += mean - own[codes[from + i]];
                    }
                }
            }
            return run;
        });
    }

    double[] fitted(int[][] codes, int column) {
        return fitted(effects[column], codes);
    }

    /** Dα. */
    static double[] fitted(double[] effects, int[][] codes) {
        double[] fitted = new double[codes[0].length];
        for (int[] set : codes) {
            for (int i = 0; i < fitted.length; i++) {
                fitted[i] += effects[set[i]];
            }
        }
        return fitted;
    }

    /** D'W·x for each column, then D'W·1, and then each column's Σ w·x². */
    private static double[][] sums(Coded coded, double[] weights, int levels) {
        int count = coded.columns().between(0, 0).length;
        double[][] sums = Concat.join(new double[count + 1][levels], new double[1][count]);
        coded.columns().forEachRun((run, from) -> {
            double[] own = Arrays.copyOfRange(weights, from, Math.min(weights.length, from + Columns.RUN));
            for (int j = 0; j < count; j++) {
                double[] weighted = Matrices.product(own, run[j]);
                sums[count + 1][j] += Matrices.dot(weighted, run[j]);
                scatter(weighted, coded.codes(), from, sums[j]);
            }
            scatter(own, coded.codes(), from, sums[count]);
        });
        return sums;
    }

    /** Rows of one level often lie together, and are then added up before they are stored. */
    private static void scatter(double[] values, int[][] codes, int from, double[] sums) {
        for (int[] set : codes) {
            for (int i = 0; i < values.length; ) {
                int level = set[from + i];
                double sum = values[i++];
                while (i < values.length && set[from + i] == level) {
                    sum += values[i++];
                }
                sums[level] += sum;
            }
        }
    }

    /** D'WD times some effects. Two sets, which is the usual case, take one loop. */
    private static double[] image(double[] effects, int[][] codes, double[] weights) {
        double[] image = new double[effects.length];
        if (codes.length > 2) {
            scatter(Matrices.product(weights, fitted(effects, codes)), codes, 0, image);
            return image;
        }
        int[] first = codes[0];
        int[] second = codes[1];
        for (int i = 0; i < weights.length; ) {
            int level = first[i];
            double own = effects[level];
            double sum = 0;
            for (; i < weights.length && first[i] == level; i++) {
                double value = weights[i] * (own + effects[second[i]]);
                sum += value;
                image[second[i]] += value;
            }
            image[level] += sum;
        }
        return image;
    }

    /** One column's search, which improves its effects in place. Its first direction is those effects themselves. */
    private static final class Solver {
        private final double[] effects;
        private final double[] side;
        private final double[] scales;
        private final double squares;
        private final double tolerance;
        private final double[] residual;
        private double[] direction;
        private double size = Double.NaN;

        Solver(double[] effects, double[] side, double[] scales, double squares, double tolerance) {
            this.effects = effects;
            this.side = side;
            this.scales = scales;
            this.squares = squares;
            this.tolerance = tolerance;
            residual = side.clone();
            direction = effects;
        }

        /** Takes the image of the direction, and returns whether more steps are needed. */
        boolean advance(double[] image) {
            boolean begun = !Double.isNaN(size);
            double step = begun ? size / Matrices.dot(direction, image) : 1;
            if (begun) {
                Matrices.addTo(effects, step, direction);
            }
            Matrices.addTo(residual, -step, image);
            double[] scaled = Matrices.product(scales, residual);
            double next = Matrices.dot(scaled, residual);
            direction = begun ? Matrices.plus(scaled, next / size, direction) : scaled;
            size = next;
            double remaining = Math.max(0, squares - Matrices.dot(effects, side) - Matrices.dot(effects, residual));
            return size > tolerance * tolerance * remaining + ROUNDING * ROUNDING * squares;
        }
    }
}
