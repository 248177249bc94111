package dev.flypaper.inference.resampling;

import dev.flypaper.api.InputException;
import dev.flypaper.model.Variable;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.Blocks;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Schema;
import dev.flypaper.sample.Strata;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A count of a sample's units.
 *
 * @param individuals the rows, or the sum of their counts
 * @param clusters 0 when there are none
 * @param strata the individuals in each, or in the whole sample when there are none
 * @param signature equal for equal sets of rows
 * @param design the units of each stratum
 */
public record SampleCounts(long individuals, long clusters, double[] strata, long signature, Strata design)
        implements Serializable {
    /** In a design whose strata have these sizes, by name, counting the units that have no row here. */
    public SampleCounts within(List<String> names, List<String> allNames, Strata all) {
        Map<String, Double> sizes = new HashMap<>();
        allNames.forEach(name -> sizes.put(name, all.units()[sizes.size()]));
        double[] units = names.stream()
                .mapToDouble(name -> sizes.getOrDefault(name, 0.0))
                .toArray();
        return new SampleCounts(
                individuals, clusters, strata, signature, new Strata(units, Matrices.plus(units, -1, design.units())));
    }

    /** The units that have rows, less the strata. */
    public double degrees() {
        return Math.max(1, (clusters > 0 ? clusters : individuals) - design.count());
    }

    private record UnitCounts(double[] strata, Map<Long, Integer> stratumOf, long signature, long stray)
            implements Serializable {
        UnitCounts merge(UnitCounts other) {
            long found = Math.min(stray, other.stray);
            for (Map.Entry<Long, Integer> home : other.stratumOf.entrySet()) {
                Integer earlier = stratumOf.putIfAbsent(home.getKey(), home.getValue());
                found = earlier == null || earlier.equals(home.getValue())
                        ? found
                        : Math.min(found, Long.MAX_VALUE - 1);
            }
            return new UnitCounts(
                    Matrices.plus(strata, 1, other.strata), stratumOf, signature + other.signature, found);
        }
    }

    public static SampleCounts of(SamplingDesign sampling, Schema schema, Blocks<ModelFrame> frames) {
        Variable strata = sampling.strata();
        int strataCount =
                strata == null ? 1 : schema.levels(strata.expression()).size();
        UnitCounts counted = frames.reduce(frame -> count(sampling.units(frame), strataCount), UnitCounts::merge);

        double[] units = counted.strata();
        Variable cluster = sampling.cluster();
        if (cluster != null) {
            checkClusters(cluster.expression(), counted);
            double[] clusters = new double[strataCount];
            counted.stratumOf().values().forEach(stratum -> clusters[stratum]++);
            units = clusters;
        }

        long individuals = Math.round(Matrices.sum(counted.strata()));
        int clusters = counted.stratumOf().size();
        return new SampleCounts(
                individuals,
                clusters,
                counted.strata(),
                counted.signature(),
                new Strata(units, new double[units.length]));
    }

    private static void checkClusters(String cluster, UnitCounts counted) {
        if (counted.stray() < Long.MAX_VALUE) {
            String where = counted.stray() < Long.MAX_VALUE - 1 ? ", as on row " + counted.stray() : "";
            throw new InputException(
                    "A cluster of '" + cluster + "' lies in more than one stratum" + where + ". Each must"
                            + " lie within one. If ids repeat across strata, use bootstrap.cluster = \"concat(stratum, '/', id)\".");
        }
        int count = counted.stratumOf().size();
        if (count < 2) {
            throw new InputException(
                    "The cluster '" + cluster + "' has one value in the rows used, but resampling needs two or more.");
        }
    }

    private static UnitCounts count(SamplingUnits units, int strataCount) {
        double[] strata = new double[strataCount];
        Map<Long, Integer> stratumOf = new HashMap<>();
        long signature = 0;
        long stray = Long.MAX_VALUE;
        for (int i = 0; i < units.size(); i++) {
            strata[units.stratum(i)] += units.count(i);
            signature += RandomStream.key(0, units.rowNumbers()[i]);
            Integer home = units.clusters() == null ? null : stratumOf.putIfAbsent(units.identity(i), units.stratum(i));
            if (home != null && home != units.stratum(i)) {
                stray = Math.min(stray, units.rowNumbers()[i]);
            }
        }
        return new UnitCounts(strata, stratumOf, signature, stray);
    }
}
