package dev.flypaper.model.kinked;

import dev.flypaper.numeric.Matrices;
import java.util.Arrays;

/** The derivatives of one row's density or probability, gathered by the chain rule from those by its pieces' demands and bounds. */
final class RowGradient {

    private final UtilityEnvelope envelope;
    private double byIndex;
    private final double[] byEffects;
    private double byFlypaper;
    double byTaste;
    double byNoise;

    RowGradient(Preferences preferences, UtilityEnvelope envelope) {
        byEffects = new double[preferences.effects().length];
        this.envelope = envelope;
    }

    void clear() {
        byIndex = 0;
        Arrays.fill(byEffects, 0);
        byFlypaper = 0;
        byTaste = 0;
        byNoise = 0;
    }

    /** Turns the derivatives of a value into those of its logarithm. */
    void divide(double value) {
        byIndex /= value;
        for (int k = 0; k < byEffects.length; k++) {
            byEffects[k] /= value;
        }
        byFlypaper /= value;
        byTaste /= value;
        byNoise /= value;
    }

    /** From the derivative by a segment's demand. */
    void shiftDemand(int rank, double derivative) {
        BudgetLine line = envelope.maxima().segment(envelope.piece(rank) / 2);
        byIndex += derivative;
        Matrices.addTo(byEffects, derivative, line.terms);
        byFlypaper += derivative * line.demandByFlypaper();
    }

    /** From the derivative by a bound on ε. */
    void shiftBound(int rank, double derivative) {
        if (derivative != 0) {
            byIndex -= derivative;
            for (int k = 0; k < byEffects.length; k++) {
                byEffects[k] += derivative * envelope.boundByEffect(rank, k);
            }
            byFlypaper += derivative * envelope.boundByFlypaper(rank);
        }
    }

    void addTo(double[] gradient, ParameterIndex layout, double[][] design, int row, double weight) {
        gradient[0] += weight * byIndex;
        for (int j = 0; j < design.length; j++) {
            gradient[j + 1] += weight * byIndex * design[j][row];
        }
        for (int k = 0; k < byEffects.length; k++) {
            gradient[layout.firstEffect() + k] += weight * byEffects[k];
        }
        if (layout.hasFlypaper()) {
            gradient[layout.flypaper()] += weight * byFlypaper;
        }
        gradient[layout.taste()] += weight * byTaste;
        gradient[layout.noise()] += weight * byNoise;
    }
}
