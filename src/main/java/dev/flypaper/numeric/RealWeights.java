package dev.flypaper.numeric;

/** {@link RowWeights} of any size. */
record RealWeights(double[] values) implements RowWeights {
    @Override
    public RowWeights movedTo(int[] places, int length) {
        double[] moved = new double[length];
        for (int row = 0; row < places.length; row++) {
            moved[places[row]] = values[row];
        }
        return new RealWeights(moved);
    }

    @Override
    public void copy(int from, int count, double[] into) {
        System.arraycopy(values, from, into, 0, count);
    }

    @Override
    public void copy(int from, int count, float[] into) {
        Conversions.BEST.convert(values, from, count, into);
    }

    /** Arithmetic in place of a branch, which would be mispredicted on every third row. */
    @Override
    public int copyPositive(int from, int count, int[] places, double[] into) {
        int kept = 0;
        for (int i = 0; i < count; i++) {
            double weight = values[from + i];
            places[kept] = i;
            into[kept] = weight;
            kept += (int) (-Double.doubleToRawLongBits(weight) >>> 63);
        }
        return kept;
    }

    @Override
    public double total() {
        return Matrices.sum(values);
    }

    /** This too has no branch. */
    @Override
    public RowWeights leftOutOf(RowWeights sample) {
        double[] base = sample.values();
        double[] weights = new double[base.length];
        for (int row = 0; row < weights.length; row++) {
            weights[row] = base[row] * (1 - Math.min(1, values[row] * Double.MAX_VALUE));
        }
        return new RealWeights(weights);
    }
}
