package dev.flypaper.model.fungibility;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.differentiation.DerivativeStructure;

/**
 * The structure behind two sectors' equations. With b_s the coefficient on R in equation s, and c_st that on grant t,
 * theory says c_st = (b_s·π − [s = t])·φ_t. Each number carries its derivatives by the estimates that it is made from.
 */
final class StructuralParameters {
    /** How many numbers describe an equation. */
    static final int READINGS = 6;

    /**
     * A sector's equation.
     *
     * @param resources b_s
     * @param own c_ss
     * @param cross c_st for the other sector's grant
     * @param squares the mean squared residual
     * @param slope on the sector's own matching ratio, at mean x
     * @param total the mean of own spending plus the grant
     */
    private record SectorEquation(
            String name,
            boolean priced,
            DerivativeStructure resources,
            DerivativeStructure own,
            DerivativeStructure cross,
            DerivativeStructure squares,
            DerivativeStructure slope,
            DerivativeStructure total) {}

    private final List<DerivativeStructure> terms = new ArrayList<>();
    private final List<String> names = new ArrayList<>();
    private final DerivativeStructure publicShare;

    private StructuralParameters(SectorEquation first, SectorEquation second) {
        publicShare = first.resources.add(second.resources);
        if (first.priced && second.priced) {
            modelThree(first, second);
        } else if (first.priced) {
            modelTwo(first, second);
        } else {
            modelTwo(second, first);
        }
    }

    /** The formulas are for two sectors, and Model I has none. */
    static boolean applies(FungibilityModel spec) {
        return spec.sectors().size() == 2 && !spec.priced().isEmpty();
    }

    static List<String> names(FungibilityModel spec) {
        return applies(spec) ? of(spec, new double[2 * READINGS]).names : List.of();
    }

    /** From each sector's readings, in the order of the numbers in {@link Side}. */
    static StructuralParameters of(FungibilityModel spec, double[] readings) {
        return new StructuralParameters(side(spec, 0, readings), side(spec, 1, readings));
    }

    /** NaN for a ratio whose denominator is zero. */
    double[] values() {
        return terms.stream()
                .mapToDouble(term -> Double.isFinite(term.getValue()) ? term.getValue() : Double.NaN)
                .toArray();
    }

    /** As [term][reading]. */
    double[][] gradients() {
        return terms.stream()
                .map(term -> Arrays.copyOfRange(term.getAllDerivatives(), 1, 1 + 2 * READINGS))
                .toArray(double[][]::new);
    }

    private static SectorEquation side(FungibilityModel spec, int index, double[] readings) {
        Sector sector = spec.sectors().get(index);
        DerivativeStructure[] numbers = IntStream.range(index * READINGS, (index + 1) * READINGS)
                .mapToObj(k -> new DerivativeStructure(readings.length, 1, k, readings[k]))
                .toArray(DerivativeStructure[]::new);
        boolean priced = spec.priced().contains(sector);
        return new SectorEquation(
                sector.name(), priced, numbers[0], numbers[1], numbers[2], numbers[3], numbers[4], numbers[5]);
    }

    /** The other sector's grant is wholly fungible, so each equation gives φ and π alone. */
    private void modelTwo(SectorEquation a, SectorEquation n) {
        DerivativeStructure phi = a.own.divide(a.cross.subtract(1));
        add(a.name + ":" + a.name, phi, a.cross.divide(a.resources));
        add(a.name + ":" + n.name, n.cross.divide(n.own.add(1)), n.own.add(1).divide(n.resources));
        addDemand(a, phi);
    }

    private void modelThree(SectorEquation first, SectorEquation second) {
        DerivativeStructure firstPhi = fromBoth(first, second);
        DerivativeStructure secondPhi = fromBoth(second, first);
        for (SectorEquation side : List.of(first, second)) {
            DerivativeStructure phi = side.cross.subtract(side.own);
            add("common:" + side.name, phi, side.cross.divide(phi.multiply(side.resources)));
        }
        pool(first, second);
        addDemand(first, firstPhi);
        addDemand(second, secondPhi);
    }

    private DerivativeStructure fromBoth(SectorEquation a, SectorEquation n) {
        DerivativeStructure phi =
                n.cross.multiply(a.resources).divide(n.resources).subtract(a.own);
        add(a.name + ":both", phi, n.cross.divide(phi.multiply(n.resources)));
        return phi;
    }

    /** The equations averaged with weights inverse to their squared residuals. */
    private void pool(SectorEquation a, SectorEquation n) {
        DerivativeStructure weight = n.squares.divide(a.squares.add(n.squares));
        DerivativeStructure rest = a.squares.divide(a.squares.add(n.squares));
        DerivativeStructure resources = weight.multiply(a.resources).add(rest.multiply(n.resources));
        DerivativeStructure firstGrant = weight.multiply(a.own).add(rest.multiply(n.cross));
        DerivativeStructure secondGrant = weight.multiply(a.cross).add(rest.multiply(n.own));
        DerivativeStructure phi = secondGrant.subtract(firstGrant).divide(weight.subtract(rest));
        add("common:pooled", phi, firstGrant.add(weight.multiply(phi)).divide(phi.multiply(resources)));
    }

    private void add(String source, DerivativeStructure phi, DerivativeStructure pi) {
        put("phi:" + source, phi);
        put("pi:" + source, pi);
        put("relief:" + source, pi.multiply(publicShare).negate().add(1));
    }

    /** The Stone-Geary minimum γ, and the price elasticity −1 + (1 − b)γ / mean spending. */
    private void addDemand(SectorEquation side, DerivativeStructure phi) {
        DerivativeStructure committed = side.slope.divide(phi.subtract(1));
        put("subsistence:" + side.name, committed.divide(side.resources.negate().add(1)));
        put("elasticity:" + side.name, committed.divide(side.total).subtract(1));
    }

    private void put(String name, DerivativeStructure value) {
        names.add(name);
        terms.add(value);
    }
}
