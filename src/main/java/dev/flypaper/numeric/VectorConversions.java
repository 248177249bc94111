package dev.flypaper.numeric;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * {@link Conversions} in vector lanes, which the compiler of Java 17 does not find by itself. Only the first lanes of the
 * narrower type are of use, so the last few numbers, where a whole vector of it would not fit, go one by one.
 */
final class VectorConversions implements Conversions {
    private static final VectorSpecies<Byte> BYTES = ByteVector.SPECIES_PREFERRED;
    private static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED;
    private static final VectorSpecies<Double> DOUBLES = DoubleVector.SPECIES_PREFERRED;

    private VectorConversions() {}

    /** Two lanes gain little, and a conversion that the compiler cannot turn into an instruction is very slow. */
    static Conversions ifUseful() {
        return DOUBLES.length() >= 4 ? new VectorConversions() : new ScalarConversions();
    }

    @Override
    public void convert(byte[] values, int from, int count, double[] into) {
        int i = 0;
        for (int last = Math.min(count - DOUBLES.length(), values.length - from - BYTES.length());
                i <= last;
                i += DOUBLES.length()) {
            ((DoubleVector) ByteVector.fromArray(BYTES, values, from + i).convert(VectorOperators.B2D, 0))
                    .intoArray(into, i);
        }
        for (; i < count; i++) {
            into[i] = values[from + i];
        }
    }

    @Override
    public void convert(byte[] values, int from, int count, float[] into) {
        int i = 0;
        for (int last = Math.min(count - FLOATS.length(), values.length - from - BYTES.length());
                i <= last;
                i += FLOATS.length()) {
            ((FloatVector) ByteVector.fromArray(BYTES, values, from + i).convert(VectorOperators.B2F, 0))
                    .intoArray(into, i);
        }
        for (; i < count; i++) {
            into[i] = values[from + i];
        }
    }

    @Override
    public void convert(double[] values, int from, int count, float[] into) {
        int i = 0;
        for (; i <= count - FLOATS.length(); i += DOUBLES.length()) {
            ((FloatVector) DoubleVector.fromArray(DOUBLES, values, from + i).convert(VectorOperators.D2F, 0))
                    .intoArray(into, i);
        }
        for (; i < count; i++) {
            into[i] = (float) values[from + i];
        }
    }
}
