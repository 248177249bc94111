package dev.flypaper.numeric;

/** {@link RowWeights} of any size. */
record RealWeights(double[] values) implements RowWeights {
    @Override
    public void gather(int[] rows, double[] into, int at) {
        for (int i = 0; i < rows.length; i++) {
            into[at + i] = values[rows[i]];
        }
    }

    @Override
    public void gather(int[] rows, float[] into, int at) {
        for (int i = 0; i < rows.length; i++) {
            into[at + i] = (float) values[rows[i]];
        }
    }

    @Override
    public double total() {
        return Matrices.sum(values);
    }

    /** Arithmetic in place of a branch, which would be mispredicted on every third row. */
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
