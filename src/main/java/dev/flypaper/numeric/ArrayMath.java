package dev.flypaper.numeric;

/**
 * Functions of whole arrays, in vector lanes where the JVM has them. Results are repeatable to the last bit on one kind
 * of machine. The element-wise methods may write over their input, and need arrays that hold a whole number of vectors, as those of {@link #padded} length do.
 */
public interface ArrayMath {
    /** The most lanes that a vector of doubles has. */
    int PADDING = 8;

    /** The quickest implementation that this JVM can run. */
    static ArrayMath best() {
        return ScalarArrayMath.BEST;
    }

    static int padded(int count) {
        return (count + PADDING - 1) / PADDING * PADDING;
    }

    /** exp(x) for x up to 709. Below −708, where it would be subnormal, it may be 0. */
    void exp(double[] x, double[] result, int count);

    /** ln x, for finite x of at least 2⁻¹⁰²². */
    void log(double[] x, double[] result, int count);

    /** The smaller tail Q(|x|) and the density φ(x). Both may be 0 beyond |x| = 37, infinity included. */
    void tails(double[] x, double[] tail, double[] density, int count);

    /** {@link Normal#scaledTail}, for x up to {@link Normal#RATIO_LIMIT}. */
    void scaledTails(double[] x, double[] result, int count);

    /** As {@link #tails}, for the logistic distribution. */
    void logisticTails(double[] x, double[] tail, double[] density, int count);

    /**
     * The tail on x's own side of 0, which is F(x) for x ≤ 0, and the density. With a sign of 1, F(x) = 1 − exp(−eˣ), and with −1,
     * F(x) = exp(−e⁻ˣ). The three arrays must differ.
     */
    void gumbelTails(double[] x, int sign, double[] tail, double[] density, int count);

    /** Σ a_i·b_i over the first {@code count} elements, with no need of padding. */
    double dot(double[] a, double[] b, int count);
}
