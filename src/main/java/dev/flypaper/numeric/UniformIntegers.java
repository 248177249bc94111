package dev.flypaper.numeric;

/** Many calls of {@link RandomStream#nextInt} at once. SplitMix64's state only counts, so no draw waits for the one before. */
@FunctionalInterface
interface UniformIntegers {
    UniformIntegers BEST = KernelSelector.<UniformIntegers>choose(
            () -> new VectorUniformIntegers(), () -> UniformIntegers::fillPlainly);

    /** Writes the draws that follow a state. The array must have {@link ArrayMath#padded} length. */
    void fill(long state, int bound, long[] draws, int count);

    /** The plain kernel, and the reference for the vector one. */
    static void fillPlainly(long state, int bound, long[] draws, int count) {
        RandomStream random = new RandomStream(state);
        for (int i = 0; i < count; i++) {
            draws[i] = random.nextInt(bound);
        }
    }
}
