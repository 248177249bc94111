package dev.flypaper.numeric;

import org.jspecify.annotations.Nullable;

/** {@link RowWeights} that say how often each row was drawn. As bytes, a whole group of resamples stays in the cache. */
final class DrawCounts implements RowWeights {

    private final byte[] counts;

    /** Made when they are first needed. Two threads may both make them, to no harm. */
    private transient volatile double @Nullable [] values;

    DrawCounts(byte[] counts) {
        this.counts = counts;
    }

    @Override
    public void gather(int[] rows, double[] into, int at) {
        for (int i = 0; i < rows.length; i++) {
            into[at + i] = counts[rows[i]];
        }
    }

    @Override
    public void gather(int[] rows, float[] into, int at) {
        for (int i = 0; i < rows.length; i++) {
            into[at + i] = counts[rows[i]];
        }
    }

    @Override
    public double[] values() {
        double[] known = values;
        if (known == null) {
            known = widened(counts);
            values = known;
        }
        return known;
    }

    private static double[] widened(byte[] counts) {
        double[] values = new double[counts.length];
        for (int row = 0; row < values.length; row++) {
            values[row] = counts[row];
        }
        return values;
    }

    @Override
    public double total() {
        long total = 0;
        for (byte count : counts) {
            total += count;
        }
        return (double) total;
    }

    @Override
    public RowWeights leftOutOf(RowWeights sample) {
        if (!(sample instanceof DrawCounts base)) {
            return new RealWeights(values()).leftOutOf(sample);
        }
        byte[] left = new byte[counts.length];
        for (int row = 0; row < left.length; row++) {
            // Only a count of 0 turns negative, and its sign then fills the mask.
            left[row] = (byte) (base.counts[row] & ((counts[row] - 1) >> 7));
        }
        return new DrawCounts(left);
    }
}
