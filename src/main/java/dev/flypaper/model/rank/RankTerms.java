package dev.flypaper.model.rank;

import dev.flypaper.design.Aliasing;
import dev.flypaper.design.NamedColumn;
import dev.flypaper.design.SemiElasticity;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** The names of the terms and their values, in one order. Elasticities are taken at the full sample's means. */
record RankTerms(RankColumns shape, List<SemiElasticity> elasticities, double[] outcomeMeans) implements Serializable {
    static final List<String> MODELS = List.of("political:", "bureaucratic:");

    List<String> names() {
        List<String> outcomes = NamedColumn.names(shape.outcomes());
        List<String> regressors = NamedColumn.names(Concat.join(shape.free(), shape.restricted()));
        List<String> names = new ArrayList<>();
        for (String model : MODELS) {
            outcomes.forEach(outcome -> names.addAll(Concat.prefixed(model + outcome + ":", regressors)));
        }
        for (int i = 1; i <= Math.min(shape.restricted().size(), outcomes.size()); i++) {
            names.add("correlation:" + i);
        }
        if (shape.rank() == 1) {
            names.addAll(Concat.prefixed("total:", NamedColumn.names(shape.restricted())));
            names.addAll(Concat.prefixed("share:", outcomes));
        }
        for (SemiElasticity elasticity : elasticities) {
            for (String model : MODELS) {
                outcomes.forEach(outcome -> names.add("elasticity:" + model + outcome + ":" + elasticity.variable()));
            }
        }
        if (shape.rank() == 1) {
            elasticities.forEach(elasticity -> names.add("elasticity:total:" + elasticity.variable()));
            names.addAll(Concat.prefixed("total:", controls()));
            outcomes.forEach(outcome -> names.addAll(Concat.prefixed("direct:" + outcome + ":", controls())));
        }
        return names;
    }

    /** The columns of x, without the constant. */
    private List<String> controls() {
        return NamedColumn.names(shape.free()).subList(1, shape.free().size());
    }

    double[] values(CanonicalCorrelations solution) {
        return values(solution, new BitSet());
    }

    /** With NaN for the terms that need the coefficients of these regressors. */
    double[] values(CanonicalCorrelations solution, BitSet unidentified) {
        double[][] both = Concat.join(solution.political(), solution.bureaucratic());
        Arrays.setAll(both, k -> Aliasing.masked(both[k], unidentified));
        int outcomes = both.length / 2;
        double[][] bureaucratic = Arrays.copyOfRange(both, outcomes, both.length);
        List<double[]> values = new ArrayList<>(Arrays.asList(both));
        values.add(solution.correlations());
        double[] totals = Matrices.times(Matrices.filled(outcomes, 1), bureaucratic);
        if (shape.rank() == 1) {
            values.add(Arrays.copyOfRange(totals, shape.free().size(), totals.length));
            values.add(solution.shares());
        }
        for (SemiElasticity elasticity : elasticities) {
            values.add(IntStream.range(0, both.length)
                    .mapToDouble(k -> elasticity(elasticity, both[k], outcomeMeans[k % outcomes]))
                    .toArray());
        }
        if (shape.rank() == 1) {
            values.add(elasticities.stream()
                    .mapToDouble(elasticity -> elasticity(elasticity, totals, Matrices.sum(outcomeMeans)))
                    .toArray());
            // The paper's (1.2) and (1.3): x moves the total, which is then shared out, and also moves each outcome
            // directly.
            values.add(Arrays.copyOfRange(totals, 1, shape.free().size()));
            double[] shares = solution.shares();
            for (int s = 0; s < outcomes; s++) {
                values.add(Arrays.copyOfRange(
                        Matrices.plus(bureaucratic[s], -shares[s], totals),
                        1,
                        shape.free().size()));
            }
        }
        return Concat.join(values.toArray(double[][]::new));
    }

    private double elasticity(SemiElasticity change, double[] coefficients, double outcomeMean) {
        double[] restricted = Arrays.copyOfRange(coefficients, shape.free().size(), coefficients.length);
        double elasticity = Aliasing.combine(change.gradients()[0], restricted) / outcomeMean;
        return Double.isFinite(elasticity) ? elasticity : Double.NaN;
    }
}
