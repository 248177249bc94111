package dev.flypaper.model.kinked;

/** Compares the utilities of two budget lines. It is rewritten for each pair. */
abstract class Indifference {
    /** The taste a at which the two are equally good. It is −∞ if one is better at every taste. */
    double taste;

    // Its derivatives by each θ, and by γ.
    final double[] byEffects;
    double byFlypaper;

    Indifference(int effects) {
        byEffects = new double[effects];
    }

    /** Unless it {@link #isExact}, the taste that it finds is one step of Newton's method from the taste given. */
    abstract void compare(BudgetLine first, BudgetLine second, double at);

    abstract boolean isExact();

    /** At the taste last given. */
    abstract boolean prefersSecond(double at);

    /** Whether the last pair could not be compared, because demand is undefined somewhere between them. */
    boolean failed() {
        return false;
    }
}
