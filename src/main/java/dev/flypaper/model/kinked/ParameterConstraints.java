package dev.flypaper.model.kinked;

import dev.flypaper.optimize.Constraint;
import dev.flypaper.optimize.LinearConstraint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The constraints of a search, in working coordinates. One that the free parameters cannot move is left out. */
final class ParameterConstraints {
    /** A free sigma's floor, in standard deviations of t, which is also its working coordinate. */
    static final double FLOOR = 0.01;

    /** How far, in working units, a search stays inside a {@link Slutsky#strict} condition. */
    private static final double MARGIN = 1e-4;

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
        boolean shares = slutsky.form().logsPrice();
        if (Double.isNaN(held[layout.price()])
                || Double.isNaN(held[layout.income()])
                || (slutsky.form().logsIncome() && freeFlypaper)) {
            Set<List<Slutsky.KinkSide>> seen = new HashSet<>();
            for (Slutsky.ExtremeKinks extremes : slutsky.extremeKinks()) {
                boolean atCorner = extremes.extreme(1).at(1) == 0;
                if (seen.add(extremes.sides()) && (!atCorner || Double.isNaN(held[layout.price()]))) {
                    String where = shares
                            ? "kink with the " + (extremes.greatest() == extremes.sign() > 0 ? "largest" : "smallest")
                                    + " budget share"
                            : (extremes.greatest() ? "highest" : "lowest") + " kink";
                    limits.add(new AtKink(
                            "the Slutsky condition binds at the " + (atCorner ? "corner" : where),
                            layout,
                            extremes,
                            scales.unit(layout.price()),
                            scales.unit(layout.income()),
                            slutsky.strict() ? MARGIN : 0));
                }
            }
        }
        return List.copyOf(limits);
    }

    /** direction·(coordinate − limit) ≥ 0. */
    private static Constraint bound(
            String description, ParameterIndex layout, int coordinate, int direction, double limit) {
        double[] normal = new double[layout.size()];
        normal[coordinate] = direction;
        return new LinearConstraint(description, normal, direction * limit);
    }

    /** −sign·(β + δ·z) ≥ margin, scaled to a gradient of length about 1. */
    private record AtKink(
            String description,
            ParameterIndex layout,
            Slutsky.ExtremeKinks extremes,
            double priceUnit,
            double incomeUnit,
            double margin)
            implements Constraint {
        @Override
        public double slack(double[] point, double[] gradient) {
            double gamma = layout.hasFlypaper() ? point[layout.flypaper()] : 1;
            Slutsky.KinkSide side = extremes.extreme(gamma);
            double typical =
                    extremes.sides().get(0).top() / extremes.sides().get(0).bottom() * incomeUnit;
            double scale = -extremes.sign()
                    / (Double.isFinite(typical) ? Math.sqrt(priceUnit * priceUnit + typical * typical) : priceUnit);
            Arrays.fill(gradient, 0);
            gradient[layout.price()] = scale * priceUnit;
            gradient[layout.income()] = scale * incomeUnit * side.at(gamma);
            if (layout.hasFlypaper()) {
                gradient[layout.flypaper()] = scale * incomeUnit * point[layout.income()] * side.slope(gamma);
            }
            return gradient[layout.price()] * point[layout.price()]
                    + gradient[layout.income()] * point[layout.income()]
                    - margin;
        }
    }
}
