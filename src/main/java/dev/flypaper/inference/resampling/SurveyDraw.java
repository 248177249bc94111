package dev.flypaper.inference.resampling;

import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.Strata;
import dev.flypaper.sample.Weights;
import java.util.HashMap;
import java.util.Map;

/**
 * Draws n − 1 of each stratum's n units, and multiplies their weights by n/(n − 1) (Rao and Wu 1988). The draws are split
 * between halves of the stratum by binomials, down to runs of units, so a block finds its own without the others'. Part
 * of the output format: the draws must never change.
 */
record SurveyDraw(long key, Strata strata) implements Resampler.Draw {
    private static final int RUN = 1024;

    private record Run(int stratum, long number) {}

    @Override
    public Weights weights(SamplingUnits block) {
        Map<Run, long[]> runs = new HashMap<>();
        double[] repeats = new double[block.size()];
        for (int row = 0; row < repeats.length; row++) {
            int stratum = block.stratum(row);
            long first = block.rank(row);
            repeats[row] = strata.inflation(stratum)
                    * (double)
                            (drawsBefore(stratum, first + block.units(row), runs) - drawsBefore(stratum, first, runs));
        }
        return block.weights(repeats);
    }

    private long drawsBefore(int stratum, long rank, Map<Run, long[]> runs) {
        long size = (long) strata.units()[stratum];
        return rank == size
                ? size - 1
                : runs.computeIfAbsent(new Run(stratum, rank / RUN), this::draw)[(int) (rank % RUN)];
    }

    /** For each unit of a run, the draws that fall on the stratum's earlier units. */
    private long[] draw(Run run) {
        long size = (long) strata.units()[run.stratum];
        long node = RandomStream.key(key, run.stratum);
        long before = 0;
        long draws = size - 1;
        for (long from = 0, to = (size + RUN - 1) / RUN; to - from > 1; ) {
            long middle = (from + to) / 2;
            long lower = new RandomStream(node)
                    .binomial(draws, (double) (middle - from) * RUN / (double) (Math.min(size, to * RUN) - from * RUN));
            boolean inLower = run.number < middle;
            node = RandomStream.key(node, inLower ? 0 : 1);
            before += inLower ? 0 : lower;
            draws = inLower ? lower : draws - lower;
            from = inLower ? from : middle;
            to = inLower ? middle : to;
        }
        int units = (int) Math.min(RUN, size - run.number * RUN);
        long[] cumulative = new long[units + 1];
        cumulative[0] = before;
        RandomStream random = new RandomStream(node);
        for (long k = 0; k < draws; k++) {
            cumulative[1 + random.nextInt(units)]++;
        }
        for (int unit = 1; unit <= units; unit++) {
            cumulative[unit] += cumulative[unit - 1];
        }
        return cumulative;
    }
}
