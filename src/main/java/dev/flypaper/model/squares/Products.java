package dev.flypaper.model.squares;

import dev.flypaper.numeric.Kernels;
import dev.flypaper.numeric.Lanes;
import dev.flypaper.numeric.Matrices;

/** Adds X'WX to the upper triangle of a matrix. What it leaves below the diagonal means nothing. */
@FunctionalInterface
interface Products {
    Products BEST = Kernels.<Products>choose(() -> new VectorProducts(), () -> Products::addPlainly);

    void add(double[][] sums, double[][] columns, double[] weights);

    static void addPlainly(double[][] sums, double[][] columns, double[] weights) {
        double[][] products = Lanes.best().crossProducts(columns, weights);
        for (int j = 0; j < sums.length; j++) {
            Matrices.addTo(sums[j], 1, products[j]);
        }
    }
}
