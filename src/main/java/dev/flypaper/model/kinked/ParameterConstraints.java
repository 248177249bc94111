package dev.flypaper.model.kinked;

import dev.flypaper.optimize.Constraint;
import dev.flypaper.optimize.LinearConstraint;
import java.util.ArrayList;
import java.util.List;

/** The constraints of a search, in working coordinates. One that the free parameters cannot move is left out. */
final class ParameterConstraints {
    /** A free sigma's floor, in standard deviations of t, which is also its working coordinate. */
    static final double FLOOR = 0.01;

    private ParameterConstraints() {}

    static List<Constraint> of(ParameterIndex layout, double[] held, SampleScales scales, Slutsky slutsky) {
        List<Constraint> limits = new ArrayList<>();
        if (Double.isNaN(held[layout.taste()])) {
            limits.add(bound("sigma:taste is at its floor", layout, layout.taste(), 1, FLOOR));
        }
        if (Double.isNaN(held[layout.noise()])) {
            limits.add(bound("sigma:noise is at its floor", layout, layout.noise(), 1, FLOOR));
        }
        boolean freeFlypaper = layout.hasFlypaper() && Double.isNaN(held[layout.flypaper()]);
        String limit = "demand:flypaper is at the limit where a price or an income reaches 0";
        if (freeFlypaper && slutsky.flypaper().low() > -Slutsky.FAR) {
            limits.add(bound(
                    limit, layout, layout.flypaper(), 1, slutsky.flypaper().low()));
        }
        if (freeFlypaper && slutsky.flypaper().high() < Slutsky.FAR) {
            limits.add(bound(
                    limit, layout, layout.flypaper(), -1, slutsky.flypaper().high()));
        }
        limits.addAll(slutsky.constraints(held, scales));
        return List.copyOf(limits);
    }

    /** direction·(coordinate − limit) ≥ 0. */
    private static Constraint bound(
            String description, ParameterIndex layout, int coordinate, int direction, double limit) {
        double[] normal = new double[layout.size()];
        normal[coordinate] = direction;
        return new LinearConstraint(description, normal, direction * limit);
    }
}
