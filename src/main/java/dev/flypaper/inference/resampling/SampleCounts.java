package dev.flypaper.inference.resampling;

import dev.flypaper.api.InputException;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.Variable;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.Blocks;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Schema;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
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
 */
public record SampleCounts(long individuals, long clusters, double[] strata, long signature, List<Notice> warnings)
        implements Serializable {
    private static final int FEW_CLUSTERS = 30;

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
        List<Notice> warnings = new ArrayList<>();
        double[] units = counted.strata();
        Variable cluster = sampling.cluster();
        if (cluster != null) {
            checkClusters(cluster.expression(), counted, warnings);
            double[] clusters = new double[strataCount];
            counted.stratumOf().values().forEach(stratum -> clusters[stratum]++);
            units = clusters;
        }
        long singletons = Arrays.stream(units).filter(size -> size == 1).count();
        if (strata != null && singletons > 0) {
            warnings.add(NoticeCode.SINGLETON_STRATA.of(singletons + " of the " + strataCount + " strata of '"
                    + strata.expression() + "' hold a single "
                    + (cluster == null ? "row" : "cluster") + ", which resampling cannot vary, so errors are too small."
                    + " Merge them with their neighbours."));
        }
        long individuals = Math.round(Matrices.sum(counted.strata()));
        int clusters = counted.stratumOf().size();
        return new SampleCounts(individuals, clusters, counted.strata(), counted.signature(), warnings);
    }

    private static void checkClusters(String cluster, UnitCounts counted, List<Notice> warnings) {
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
        if (count < FEW_CLUSTERS) {
            warnings.add(
                    NoticeCode.FEW_CLUSTERS.of(
                            "There are only " + count + " clusters of '" + cluster + "'. With so few clusters (under "
                                    + FEW_CLUSTERS
                                    + "), robust errors and bootstrap intervals tend to be too narrow. Studentized intervals suffer least."));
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
