package dev.flypaper.model.kinked;

import dev.flypaper.optimize.Constraint;
import java.util.Arrays;

/** The Slutsky condition of a named form at its most demanding kink: −sign·(β + δ·z) ≥ margin, scaled to a gradient of length about 1. */
record KinkConstraint(
        String description,
        ParameterIndex layout,
        NamedSlutsky.ExtremeKinks extremes,
        double priceUnit,
        double incomeUnit,
        double margin)
        implements Constraint {
    @Override
    public double slack(double[] point, double[] gradient) {
        double gamma = layout.hasFlypaper() ? point[layout.flypaper()] : 1;
        NamedSlutsky.KinkSide side = extremes.extreme(gamma);
        double typical = extremes.sides().get(0).top() / extremes.sides().get(0).bottom() * incomeUnit;
        double scale = -extremes.sign()
                / (Double.isFinite(typical) ? Math.sqrt(priceUnit * priceUnit + typical * typical) : priceUnit);
        Arrays.fill(gradient, 0);
        gradient[layout.firstEffect()] = scale * priceUnit;
        gradient[layout.lastEffect()] = scale * incomeUnit * side.at(gamma);
        if (layout.hasFlypaper()) {
            gradient[layout.flypaper()] = scale * incomeUnit * point[layout.lastEffect()] * side.slope(gamma);
        }
        return gradient[layout.firstEffect()] * point[layout.firstEffect()]
                + gradient[layout.lastEffect()] * point[layout.lastEffect()]
                - margin;
    }
}
