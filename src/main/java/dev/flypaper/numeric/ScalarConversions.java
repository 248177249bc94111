package dev.flypaper.numeric;

/** The plain form of {@link Conversions}, and the reference for the vector form. */
final class ScalarConversions implements Conversions {
    @Override
    public void convert(byte[] values, int from, int count, double[] into) {
        for (int i = 0; i < count; i++) {
            into[i] = values[from + i];
        }
    }

    @Override
    public void convert(byte[] values, int from, int count, float[] into) {
        for (int i = 0; i < count; i++) {
            into[i] = values[from + i];
        }
    }

    @Override
    public void convert(double[] values, int from, int count, float[] into) {
        for (int i = 0; i < count; i++) {
            into[i] = (float) values[from + i];
        }
    }
}
