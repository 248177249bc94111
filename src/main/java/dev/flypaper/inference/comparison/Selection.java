package dev.flypaper.inference.comparison;

import dev.flypaper.model.Estimate;
import dev.flypaper.numeric.Matrices;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;

/**
 * Repeats the choice among a group's specifications in each of some replicates (Efron 2014). A specification that failed in a
 * replicate cannot win it, and has no part in its median or its largest t.
 */
public final class Selection {
    private final List<Candidate> candidates;
    private final double[] lowest;
    private final int[] winners;

    /** As [term][replicate][specification]. */
    private final double[][][] draws;

    /**
     * One specification.
     *
     * @param places of the followed terms among its own, or −1 for one that it lacks
     * @param estimates of those terms, and in {@code errors} their standard errors, with NaN for none
     */
    public record Candidate(double penalty, int[] places, double[] estimates, double[] errors)
            implements Serializable {}

    /**
     * What some replicates give.
     *
     * @param wins for each specification
     * @param selected the winner's draws as [term][replicate], and likewise the others
     */
    public record Outcome(double[] wins, double[][] selected, double[][] medians, double[][] largestT)
            implements Serializable {}

    public Selection(List<Candidate> candidates, int replicates) {
        this.candidates = candidates;
        lowest = Matrices.filled(replicates, Double.POSITIVE_INFINITY);
        winners = new int[replicates];
        Arrays.fill(winners, -1);
        draws = new double[candidates.get(0).places().length][replicates][];
        for (double[][] term : draws) {
            Arrays.setAll(term, replicate -> Matrices.filled(candidates.size(), Double.NaN));
        }
    }

    /** Of specifications that tie, the one added first wins. */
    public void add(int specification, int replicate, Estimate fit) {
        if (!fit.usable()) {
            return;
        }
        Candidate candidate = candidates.get(specification);
        double criterion = 2 * (candidate.penalty() - fit.logLikelihood());
        if (criterion < lowest[replicate]) {
            lowest[replicate] = criterion;
            winners[replicate] = specification;
        }
        for (int term = 0; term < draws.length; term++) {
            draws[term][replicate][specification] = candidate.places()[term] < 0
                    ? Double.NaN
                    : fit.values()[candidate.places()[term]];
        }
    }

    public Outcome finish() {
        double[] wins = new double[candidates.size()];
        Arrays.stream(winners).filter(winner -> winner >= 0).forEach(winner -> wins[winner]++);
        return new Outcome(
                wins,
                each((term, replicate) ->
                        winners[replicate] < 0 ? Double.NaN : draws[term][replicate][winners[replicate]]),
                each((term, replicate) -> median(draws[term][replicate])),
                each(this::largestT));
    }

    private double largestT(int term, int replicate) {
        return IntStream.range(0, candidates.size())
                .mapToDouble(k ->
                        Math.abs(draws[term][replicate][k] - candidates.get(k).estimates()[term])
                                / candidates.get(k).errors()[term])
                .filter(t -> !Double.isNaN(t))
                .max()
                .orElse(Double.NaN);
    }

    private double[][] each(ToDoubleBiFunction<Integer, Integer> value) {
        return IntStream.range(0, draws.length)
                .mapToObj(term -> IntStream.range(0, winners.length)
                        .mapToDouble(replicate -> value.applyAsDouble(term, replicate))
                        .toArray())
                .toArray(double[][]::new);
    }

    /** Of the values that are not NaN. */
    public static double median(double[] values) {
        double[] sorted = Arrays.stream(values)
                .filter(value -> !Double.isNaN(value))
                .sorted()
                .toArray();
        return sorted.length == 0 ? Double.NaN : 0.5 * (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]);
    }
}
