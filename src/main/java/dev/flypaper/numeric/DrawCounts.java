package dev.flypaper.numeric;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** {@link RowWeights} that say how often each row was drawn. As bytes, a whole group of resamples stays in the cache. */
final class DrawCounts implements RowWeights {

    /** Reads and writes eight counts at once, with the first in the lowest byte. */
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private static final long HIGH_BITS = 0x8080_8080_8080_8080L;
    private static final long EVEN_BYTES = 0x00FF_00FF_00FF_00FFL;

    private final byte[] counts;

    /** Made when they are first needed. Two threads may both make them, to no harm. */
    private transient volatile double @Nullable [] values;

    DrawCounts(byte[] counts) {
        this.counts = counts;
    }

    @Override
    public RowWeights movedTo(int[] places, int length) {
        byte[] moved = new byte[length];
        for (int row = 0; row < places.length; row++) {
            moved[places[row]] = counts[row];
        }
        return new DrawCounts(moved);
    }

    @Override
    public void copy(int from, int count, double[] into) {
        Conversions.BEST.convert(counts, from, count, into);
    }

    @Override
    public void copy(int from, int count, float[] into) {
        Conversions.BEST.convert(counts, from, count, into);
    }

    @Override
    public int copyPositive(int from, int count, int[] places, double[] into) {
        int kept = 0;
        for (int i = 0; i < count; i++) {
            places[kept] = i;
            kept += -counts[from + i] >>> 31;
        }
        for (int k = 0; k < kept; k++) {
            into[k] = counts[from + places[k]];
        }
        return kept;
    }

    /** The counts of eight rows, or of as many as are left, with the first in the lowest byte. */
    long word(int from) {
        return from + 8 <= counts.length
                ? (long) WORDS.get(counts, from)
                : (long) WORDS.get(Arrays.copyOfRange(counts, from, from + 8), 0);
    }

    @Override
    public double[] values() {
        double[] known = values;
        if (known == null) {
            known = new double[counts.length];
            copy(0, counts.length, known);
            values = known;
        }
        return known;
    }

    @Override
    public double total() {
        long total = 0;
        for (int row = 0; row < counts.length; row += 8) {
            long word = word(row);
            // The product adds up four sums of two bytes in its highest 16 bits.
            long pairs = (word & EVEN_BYTES) + ((word >>> 8) & EVEN_BYTES);
            total += (pairs * 0x0001_0001_0001_0001L) >>> 48;
        }

        return (double) total;
    }

    @Override
    public RowWeights leftOutOf(RowWeights sample) {
        if (!(sample instanceof DrawCounts base)) {
            return new RealWeights(values()).leftOutOf(sample);
        }
        byte[] left = new byte[counts.length];
        int row = 0;
        for (; row + 8 <= left.length; row += 8) {
            // 128 less a count keeps its high bit only if the count is 0.
            long zeros = (HIGH_BITS - (long) WORDS.get(counts, row)) & HIGH_BITS;
            WORDS.set(left, row, (long) WORDS.get(base.counts, row) & (zeros - (zeros >>> 7)));
        }
        for (; row < left.length; row++) {
            left[row] = counts[row] == 0 ? base.counts[row] : 0;
        }
        return new DrawCounts(left);
    }
}
