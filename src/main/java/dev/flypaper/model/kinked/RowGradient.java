package dev.flypaper.model.kinked;

/** The derivatives of one row's density or probability, gathered by the chain rule from those by its pieces' demands and bounds. */
final class RowGradient {
    private final DemandForm form;
    private final Preferences preferences;
    private final UtilityEnvelope envelope;
    private double byIndex;
    private double byPrice;
    private double byIncome;
    private double byFlypaper;
    double byTaste;
    double byNoise;

    RowGradient(DemandForm form, Preferences preferences, UtilityEnvelope envelope) {
        this.form = form;
        this.preferences = preferences;
        this.envelope = envelope;
    }

    void clear() {
        byIndex = 0;
        byPrice = 0;
        byIncome = 0;
        byFlypaper = 0;
        byTaste = 0;
        byNoise = 0;
    }

    /** Turns the derivatives of a value into those of its logarithm. */
    void divide(double value) {
        byIndex /= value;
        byPrice /= value;
        byIncome /= value;
        byFlypaper /= value;
        byTaste /= value;
        byNoise /= value;
    }

    /** From the derivative by a segment's demand. */
    void shiftDemand(int rank, double derivative) {
        BudgetLine line = envelope.maxima().segment(envelope.piece(rank) / 2);
        byIndex += derivative;
        byPrice += derivative * line.priceTerm;
        byIncome += derivative * line.incomeTerm;
        byFlypaper += derivative * line.demandByFlypaper(form, preferences);
    }

    /** From the derivative by a bound on ε. */
    void shiftBound(int rank, double derivative) {
        if (derivative != 0) {
            byIndex -= derivative;
            byPrice += derivative * envelope.boundByPrice(rank);
            byIncome += derivative * envelope.boundByIncome(rank);
            byFlypaper += derivative * envelope.boundByFlypaper(rank);
        }
    }

    void addTo(double[] gradient, ParameterIndex layout, double[][] design, int row, double weight) {
        gradient[0] += weight * byIndex;
        for (int j = 0; j < design.length; j++) {
            gradient[j + 1] += weight * byIndex * design[j][row];
        }
        gradient[layout.price()] += weight * byPrice;
        gradient[layout.income()] += weight * byIncome;
        if (layout.hasFlypaper()) {
            gradient[layout.flypaper()] += weight * byFlypaper;
        }
        gradient[layout.taste()] += weight * byTaste;
        gradient[layout.noise()] += weight * byNoise;
    }
}
