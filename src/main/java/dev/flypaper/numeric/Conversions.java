package dev.flypaper.numeric;

/** Copies a run of numbers to the front of an array of another type. These plain loops are the reference for {@link VectorConversions}. */
interface Conversions {
    Conversions PLAIN = new Conversions() {};

    Conversions BEST = KernelSelector.choose(() -> VectorConversions.ifUseful(), () -> PLAIN);

    default void convert(byte[] values, int from, int count, double[] into) {
        for (int i = 0; i < count; i++) {
            into[i] = values[from + i];
        }
    }

    default void convert(byte[] values, int from, int count, float[] into) {
        for (int i = 0; i < count; i++) {
            into[i] = values[from + i];
        }
    }

    default void convert(double[] values, int from, int count, float[] into) {
        for (int i = 0; i < count; i++) {
            into[i] = (float) values[from + i];
        }
    }
}
