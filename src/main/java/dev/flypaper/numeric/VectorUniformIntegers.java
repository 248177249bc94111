package dev.flypaper.numeric;

import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import java.util.stream.LongStream;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorSpecies;

/** {@link UniformIntegers} on the Vector API. */
final class VectorUniformIntegers implements UniformIntegers {
    private static final VectorSpecies<Long> SPECIES = LongVector.SPECIES_PREFERRED;
    private static final int WIDTH = SPECIES.length();

    /** How far each lane's state is ahead of the stream's. */
    private static final long[] AHEAD = LongStream.rangeClosed(1, WIDTH)
            .map(lane -> lane * RandomStream.GOLDEN_GAMMA)
            .toArray();

    @Override
    public void fill(long state, int bound, long[] draws, int count) {
        mix(state, draws, count);
        scale(bound, draws, count);
    }

    private static void mix(long state, long[] bits, int count) {
        for (int i = 0; i < count; i += WIDTH) {
            LongVector z = LongVector.fromArray(SPECIES, AHEAD, 0).add(state + i * RandomStream.GOLDEN_GAMMA);
            z = z.lanewise(XOR, z.lanewise(LSHR, 30)).mul(RandomStream.FIRST_MULTIPLIER);
            z = z.lanewise(XOR, z.lanewise(LSHR, 27)).mul(RandomStream.SECOND_MULTIPLIER);
            z.lanewise(XOR, z.lanewise(LSHR, 31)).intoArray(bits, i);
        }
    }

    /** Lanes have no 128-bit product. Its high word comes from the two halves of the bits, whose last one is dropped. */
    private static void scale(long bound, long[] bits, int count) {
        for (int i = 0; i < count; i += WIDTH) {
            LongVector z = LongVector.fromArray(SPECIES, bits, i);
            LongVector carried = z.and(0xFFFF_FFFEL).mul(bound).lanewise(LSHR, 32);
            z.lanewise(LSHR, 32).mul(bound).add(carried).lanewise(LSHR, 32).intoArray(bits, i);
        }
    }
}
