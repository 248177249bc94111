package dev.flypaper.model.kinked;

import java.io.Serializable;

/**
 * The parameters, by name. In an array they stand in this order, with γ only where it is a parameter.
 *
 * @param coefficients the intercept, then the slopes
 * @param effects the θ of demand, which in a named form are β and δ
 * @param flypaper γ
 * @param taste σ_h
 * @param noise σ_r
 */
record Preferences(double[] coefficients, double[] effects, double flypaper, double taste, double noise)
        implements Serializable {
    static final String PRICE = "demand:price";
    static final String INCOME = "demand:income";
    static final String FLYPAPER = "demand:flypaper";
    static final String TASTE = "sigma:taste";
    static final String NOISE = "sigma:noise";

    /** Preferences under which only a budget's lines and terms are of interest. */
    static Preferences neutral(int effects, double flypaper) {
        return new Preferences(new double[1], new double[effects], flypaper, 1, 1);
    }

    /** β, in a named form. */
    double price() {
        return effects[0];
    }

    /** δ, in a named form. */
    double income() {
        return effects[1];
    }

    /** A row's taste a at ε = 0. */
    double index(double[][] design, int row) {
        double index = coefficients[0];
        for (int j = 0; j < design.length; j++) {
            index += coefficients[j + 1] * design[j][row];
        }
        return index;
    }
}
