package dev.flypaper.numeric;

/** Copies a run of numbers to the front of an array of another type. */
interface Conversions {
    Conversions BEST = KernelSelector.<Conversions>choose(() -> VectorConversions.ifUseful(), ScalarConversions::new);

    void convert(byte[] values, int from, int count, double[] into);

    void convert(byte[] values, int from, int count, float[] into);

    void convert(double[] values, int from, int count, float[] into);
}
