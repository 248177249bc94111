package dev.flypaper.design;

import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.WeightedSample;
import dev.flypaper.sample.Weights;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;

/**
 * Fixed effects that are taken out of every column, and never become dummies. By the Frisch–Waugh–Lovell theorem, the
 * other coefficients are those of the columns that remain.
 *
 * @param crossings for each set of effects, the variables whose combinations are its levels
 * @param keys for each set, its levels' sorted keys
 * @param rank how many independent dummies they stand for, the constant among them
 */
public record Absorption(List<List<String>> crossings, long[][] keys, int rank) implements Serializable {
    public static final Absorption NONE = new Absorption(List.of(), new long[0][], 1);

    /** A set that another one spans, as counties span states, is left out. */
    public static Absorption of(List<List<String>> crossings, WeightedSample<ModelFrame> rows) {
        if (crossings.isEmpty()) {
            return NONE;
        }
        long[][] keys = rows.reduce(
                (frame, weights) -> crossings.stream()
                        .map(crossing -> distinct(keys(frame, crossing)))
                        .toArray(long[][]::new),
                (first, second) -> {
                    Arrays.setAll(first, k -> distinct(ArrayUtils.addAll(first[k], second[k])));
                    return first;
                });
        List<Integer> widestFirst = IntStream.range(0, keys.length)
                .boxed()
                .sorted(Comparator.comparingInt(k -> -keys[k].length))
                .toList();
        Absorption all = new Absorption(crossings, keys, 0);
        List<Integer> kept = new ArrayList<>();
        List<Integer> overlaps = new ArrayList<>();
        for (int set : widestFirst) {
            int overlap = kept.stream()
                    .mapToInt(earlier -> AbsorbedRank.components(all.select(List.of(earlier, set), 0), rows))
                    .max()
                    .orElse(0);
            if (overlap < keys[set].length) {
                kept.add(set);
                overlaps.add(overlap);
            }
        }
        Absorption needed = all.select(kept, 0);
        int pairwise = overlaps.stream().mapToInt(overlap -> overlap).sum();
        return all.select(
                kept,
                needed.levels()
                        - (kept.size() < 3
                                ? pairwise
                                : Math.max(pairwise, overlaps.get(1) + AbsorbedRank.redundantBeyondTwo(needed, rows))));
    }

    private Absorption select(List<Integer> sets, int found) {
        return new Absorption(
                sets.stream().map(crossings::get).toList(),
                sets.stream().map(set -> keys[set]).toArray(long[][]::new),
                found);
    }

    public boolean isEmpty() {
        return crossings.isEmpty();
    }

    /** How many regressors they stand for, beside the constant. */
    public int dummies() {
        return rank - 1;
    }

    /** Of all the sets together. */
    public int levels() {
        return Arrays.stream(keys).mapToInt(each -> each.length).sum();
    }

    /** Each row's level in each set, as [set][row]. Levels are numbered through all the sets. */
    public int[][] codes(ModelFrame frame) {
        int[][] codes = new int[keys.length][];
        int offset = 0;
        for (int set = 0; set < codes.length; offset += keys[set++].length) {
            long[] sorted = keys[set];
            int first = offset;
            codes[set] = Arrays.stream(keys(frame, crossings.get(set)))
                    .mapToInt(key -> first + Arrays.binarySearch(sorted, key))
                    .toArray();
        }
        return codes;
    }

    /** The weighted projection of any values of a frame's rows on the effects. */
    public UnaryOperator<double[]> projection(ModelFrame frame, Weights weights) {
        int[][] codes = codes(frame);
        return values -> {
            if (isEmpty()) {
                return new double[values.length];
            }
            AbsorbedEffects.Coded column =
                    new AbsorbedEffects.Coded(new DesignMatrix(values.length, List.of()).with(values), codes);
            return AbsorbedEffects.of(this, WeightedSample.of(column, weights), AbsorbedEffects.EXACT)
                    .fitted(codes, 0);
        };
    }

    private static long[] keys(ModelFrame frame, List<String> crossing) {
        long[] keys = new long[frame.size()];
        for (String variable : crossing) {
            long[] own = frame.keys().containsKey(variable)
                    ? frame.keys(variable)
                    : Arrays.stream(frame.codes(variable)).asLongStream().toArray();
            Arrays.setAll(keys, i -> RandomStream.key(keys[i], own[i]));
        }
        return keys;
    }

    private static long[] distinct(long[] keys) {
        Arrays.sort(keys);
        return IntStream.range(0, keys.length)
                .filter(i -> i == 0 || keys[i] != keys[i - 1])
                .mapToLong(i -> keys[i])
                .toArray();
    }
}
