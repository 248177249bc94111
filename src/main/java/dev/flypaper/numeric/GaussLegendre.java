package dev.flypaper.numeric;

import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/** A Gauss–Legendre rule on [−1, 1]. Its arrays are shared: never write to them. */
public record GaussLegendre(double[] nodes, double[] weights) {
    public static final int MOST_NODES = 64;
    private static final AtomicReferenceArray<GaussLegendre> RULES = new AtomicReferenceArray<>(MOST_NODES + 1);

    public static GaussLegendre of(int count) {
        GaussLegendre rule = RULES.get(count);
        if (rule == null) {
            GaussIntegrator found = new GaussIntegratorFactory().legendre(count);
            rule = new GaussLegendre(
                    IntStream.range(0, count).mapToDouble(found::getPoint).toArray(),
                    IntStream.range(0, count).mapToDouble(found::getWeight).toArray());
            RULES.set(count, rule);
        }
        return rule;
    }

    /**
     * A rule for φ(v) times a slowly varying function, on an interval of v. The count of nodes is an upper envelope of the
     * counts that random intervals need, which {@code BivariateNormalTest} holds it to.
     *
     * @param digits minus the logarithm of the error allowed, as a share of the integrand's peak
     */
    public static GaussLegendre forNormal(double centre, double halfWidth, double digits) {
        double stretch = halfWidth + Math.sqrt((Math.abs(centre) + 1) * halfWidth);
        return of((int) Math.min(MOST_NODES, 1.5 + 0.14 * digits + 0.5 * Math.sqrt(digits) * stretch));
    }
}
