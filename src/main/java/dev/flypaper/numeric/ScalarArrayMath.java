package dev.flypaper.numeric;

/** The plain form of {@link ArrayMath}, and the reference for the vector form. */
final class ScalarArrayMath implements ArrayMath {
    // A lambda, because a constructor reference would load the vector class at once.
    static final ArrayMath BEST = KernelSelector.<ArrayMath>choose(() -> new VectorArrayMath(), ScalarArrayMath::new);

    @Override
    public void exp(double[] x, double[] result, int count) {
        for (int i = 0; i < count; i++) {
            result[i] = Math.exp(x[i]);
        }
    }

    @Override
    public void log(double[] x, double[] result, int count) {
        for (int i = 0; i < count; i++) {
            result[i] = Math.log(x[i]);
        }
    }

    @Override
    public void tails(double[] x, double[] tail, double[] density, int count) {
        for (int i = 0; i < count; i++) {
            double size = Math.abs(x[i]);
            double bell = Math.exp(-0.5 * size * size);
            tail[i] = bell * Normal.scaledTail(size);
            density[i] = bell * Normal.PEAK;
        }
    }

    @Override
    public void scaledTails(double[] x, double[] result, int count) {
        for (int i = 0; i < count; i++) {
            result[i] = Normal.scaledTail(x[i]);
        }
    }

    @Override
    public void logisticTails(double[] x, double[] tail, double[] density, int count) {
        for (int i = 0; i < count; i++) {
            double odds = Math.exp(-Math.abs(x[i]));
            tail[i] = odds / (1 + odds);
            density[i] = tail[i] / (1 + odds);
        }
    }

    @Override
    public void gumbelTails(double[] x, int sign, double[] tail, double[] density, int count) {
        for (int i = 0; i < count; i++) {
            double hazard = Math.exp(Math.min(700, sign * x[i]));
            double survival = Math.exp(-hazard);
            tail[i] = x[i] > 0 == sign > 0 ? survival : -Math.expm1(-hazard);
            density[i] = hazard * survival;
        }
    }

    @Override
    public double dot(double[] a, double[] b, int count) {
        // Two sums, so that each addition need not wait for the last.
        double even = 0;
        double odd = 0;
        for (int i = 0; i + 1 < count; i += 2) {
            even += a[i] * b[i];
            odd += a[i + 1] * b[i + 1];
        }
        return even + odd + (count % 2 == 1 ? a[count - 1] * b[count - 1] : 0);
    }
}
