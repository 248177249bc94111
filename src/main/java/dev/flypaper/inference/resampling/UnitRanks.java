package dev.flypaper.inference.resampling;

import dev.flypaper.numeric.Concat;
import dev.flypaper.sample.Blocks;
import java.io.Serializable;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * Numbers the units of each stratum from 0, in the order in which the file first has them, whatever its blocks are. Units
 * that have no row come last. Part of the output format.
 *
 * @param ofClusters by the cluster's key; empty when the units are individuals
 * @param offsets for each block, by its first row's number, the individuals before it in each stratum
 */
public record UnitRanks(Map<Long, Long> ofClusters, Map<Long, long[]> offsets) implements Serializable {
    /** A cluster's first row, or a block's individuals in one stratum. */
    private record Seen(long firstRow, int stratum, long key, long size) implements Serializable {}

    static UnitRanks of(Blocks<SamplingUnits> units, int strata, boolean clustered) {
        List<Seen> all = units.reduce(block -> seen(block, strata), (first, second) -> Concat.join(first, second));
        long[] next = new long[strata];
        UnitRanks ranks = new UnitRanks(new HashMap<>(), new HashMap<>());
        for (Seen each :
                all.stream().sorted(Comparator.comparingLong(Seen::firstRow)).toList()) {
            if (clustered) {
                ranks.ofClusters.computeIfAbsent(each.key, absent -> next[each.stratum]++);
            } else {
                ranks.offsets.computeIfAbsent(each.firstRow, absent -> next.clone());
                next[each.stratum] += each.size;
            }
        }
        return ranks;
    }

    private static List<Seen> seen(SamplingUnits block, int strata) {
        Map<Long, Seen> clusters = new HashMap<>();
        long[] sizes = new long[strata];
        for (int row = 0; row < block.size(); row++) {
            sizes[block.stratum(row)] += (long) block.count(row);
            if (block.clusters() != null && !clusters.containsKey(block.identity(row))) {
                clusters.put(
                        block.identity(row),
                        new Seen(block.rowNumbers()[row], block.stratum(row), block.identity(row), 1));
            }
        }
        return block.clusters() != null
                ? List.copyOf(clusters.values())
                : IntStream.range(0, strata)
                        .filter(stratum -> sizes[stratum] > 0)
                        .mapToObj(stratum -> new Seen(block.rowNumbers()[0], stratum, 0, sizes[stratum]))
                        .toList();
    }

    /** The rank of each row's cluster, or of its first individual. */
    long[] of(SamplingUnits block) {
        long[] ranks = new long[block.size()];
        long[] next = block.clusters() != null
                ? new long[0]
                : Objects.requireNonNull(offsets.get(block.rowNumbers()[0])).clone();
        for (int row = 0; row < ranks.length; row++) {
            if (block.clusters() != null) {
                ranks[row] = Objects.requireNonNull(ofClusters.get(block.identity(row)));
            } else {
                ranks[row] = next[block.stratum(row)];
                next[block.stratum(row)] += (long) block.count(row);
            }
        }
        return ranks;
    }
}
