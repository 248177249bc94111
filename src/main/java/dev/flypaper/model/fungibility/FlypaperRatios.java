package dev.flypaper.model.fungibility;

import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import java.util.List;
import java.util.stream.IntStream;

/** Model I's worth of a dollar of each grant in dollars of own resources, from each equation: (c_st + [s = t])/b_s, by McGuire's (14) and (15). */
final class FlypaperRatios {
    private FlypaperRatios() {}

    static List<String> names(FungibilityModel spec) {
        List<String> sectors = spec.priced().isEmpty() ? Sector.names(spec.sectors()) : List.of();
        return sectors.stream()
                .flatMap(sector -> Concat.prefixed("pi:" + sector + ":grant:", sectors).stream())
                .toList();
    }

    /** From the coefficients, as [equation][regressor]. */
    static double[] values(double[][] coefficients) {
        int sectors = coefficients.length;
        return IntStream.range(0, sectors * sectors)
                .mapToDouble(k -> ratio(coefficients, k / sectors, k % sectors))
                .map(value -> Double.isFinite(value) ? value : Double.NaN)
                .toArray();
    }

    /** The coefficients' rows, followed by the ratios'. */
    static double[][] extend(double[][] rows, double[][] coefficients) {
        int sectors = coefficients.length;
        return Concat.join(
                rows,
                IntStream.range(0, sectors * sectors)
                        .mapToObj(k -> {
                            int s = k / sectors;
                            int resources = s * coefficients[s].length + IvDesign.RESOURCES;
                            return Matrices.scaled(
                                    1 / coefficients[s][IvDesign.RESOURCES],
                                    Matrices.plus(
                                            rows[resources + 1 + k % sectors],
                                            -ratio(coefficients, s, k % sectors),
                                            rows[resources]));
                        })
                        .toArray(double[][]::new));
    }

    private static double ratio(double[][] coefficients, int equation, int grant) {
        return (coefficients[equation][IvDesign.RESOURCES + 1 + grant] + (equation == grant ? 1 : 0))
                / coefficients[equation][IvDesign.RESOURCES];
    }
}
