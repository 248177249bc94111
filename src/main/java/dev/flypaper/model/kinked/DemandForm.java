package dev.flypaper.model.kinked;

import java.util.Locale;

/** A functional form of demand on a segment: t = a + β·price(P) + δ·income(M), where t is q or ln q. */
enum DemandForm {
    LINEAR,
    SEMILOG,
    ISOELASTIC;

    String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    boolean inLogs() {
        return this != LINEAR;
    }

    double outcome(double quantity) {
        return inLogs() ? Math.log(quantity) : quantity;
    }

    double quantity(double outcome) {
        return inLogs() ? Math.exp(outcome) : outcome;
    }

    double price(double price) {
        return this == ISOELASTIC ? Math.log(Math.abs(price)) : price;
    }

    double income(double income) {
        return this == ISOELASTIC ? Math.log(income) : income;
    }

    /** The derivative of {@link #price} or {@link #income}. */
    double slope(double value) {
        return this == ISOELASTIC ? 1 / value : 1;
    }
}
