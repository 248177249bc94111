package dev.flypaper.model.fungibility;

import dev.flypaper.design.Regressors;
import dev.flypaper.model.Variable;
import dev.flypaper.model.leastsquares.IvSystem;
import dev.flypaper.model.leastsquares.NamedColumn;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Schema;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The columns of the two steps. The first fits each matching ratio m, and holds the constant, R, the grants and x; the
 * instruments; the ratios; and own spending. The second is {@link IvSystem}, where m̂ and m̂·x instrument m and m·x.
 * With no price effects the two are the same.
 */
record IvDesign(FungibilitySpec inputs, List<NamedColumn> instruments, IvSystem equations) implements Serializable {
    /** Where the coefficient on R stands in an equation. Those on the grants follow it. */
    static final int RESOURCES = 1;

    static IvDesign of(FungibilitySpec inputs, Schema schema) {
        List<String> needs = schema.names(Variable.expressions(inputs.x()));
        List<String> exogenous = new ArrayList<>(List.of("resources"));
        inputs.sectors().forEach(sector -> exogenous.add("grant:" + sector.name()));
        exogenous.addAll(needs);
        List<String> matches = new ArrayList<>();
        for (Sector sector : inputs.priced()) {
            matches.add("match:" + sector.name());
            matches.addAll(Concat.prefixed("match:" + sector.name() + ":", needs));
        }
        return new IvDesign(
                inputs,
                NamedColumn.each("instrument", schema.names(Variable.expressions(inputs.instruments()))),
                new IvSystem(
                        NamedColumn.regressors(exogenous),
                        NamedColumn.each("instrument", Concat.prefixed("fitted ", matches)),
                        NamedColumn.each("regressor", matches),
                        inputs.sectors().size()));
    }

    List<String> coefficientNames() {
        List<String> regressors = NamedColumn.names(equations.regressors());
        return inputs.sectors().stream()
                .flatMap(sector -> Concat.prefixed(sector.name() + ":", regressors).stream())
                .toList();
    }

    /** How many columns the ratios are fitted on. */
    int known() {
        return equations.exogenous().size() + instruments.size();
    }

    /** Where x starts among the regressors. */
    int firstNeed() {
        return RESOURCES + 1 + inputs.sectors().size();
    }

    int needs() {
        return equations.exogenous().size() - firstNeed();
    }

    /** Where a priced sector's m stands among the regressors. Its m·x follow it. */
    int match(int sector) {
        return equations.exogenous().size()
                + inputs.priced().indexOf(inputs.sectors().get(sector)) * (1 + needs());
    }

    boolean isPriced(int sector) {
        return inputs.priced().contains(inputs.sectors().get(sector));
    }

    double[][] firstColumns(ModelFrame frame) {
        List<String> known = Variable.expressions(Concat.join(inputs.exogenous(), inputs.instruments()));
        return Concat.join(
                Regressors.withConstant(frame.design(known), frame.size()),
                inputs.priced().stream().map(sector -> sector.match(frame)).toArray(double[][]::new),
                frame.design(Variable.expressions(inputs.outcomes())));
    }

    /**
     * The coefficients of each m̂.
     *
     * @throws FitException when a column is collinear
     */
    double[][] fitRatios(QrFactor first) {
        NamedColumn.requireIndependent(first, Concat.join(equations.exogenous(), instruments));
        double[][] coefficients = new double[inputs.priced().size()][];
        Arrays.setAll(coefficients, k -> first.regress(known() + k, known()));
        return coefficients;
    }

    double[][] secondColumns(double[][] first, double[][] ratios) {
        List<double[]> columns = new ArrayList<>(
                Arrays.asList(first).subList(0, equations.exogenous().size()));
        for (double[] coefficients : ratios) {
            addWithNeeds(columns, first, Matrices.times(coefficients, Arrays.copyOf(first, known())));
        }
        for (int k = 0; k < ratios.length; k++) {
            addWithNeeds(columns, first, first[known() + k]);
        }
        columns.addAll(Arrays.asList(first).subList(known() + ratios.length, first.length));
        return columns.toArray(double[][]::new);
    }

    private void addWithNeeds(List<double[]> columns, double[][] first, double[] ratio) {
        columns.add(ratio);
        for (int j = 0; j < needs(); j++) {
            double[] need = first[firstNeed() + j];
            double[] product = new double[ratio.length];
            for (int i = 0; i < product.length; i++) {
                product[i] = ratio[i] * need[i];
            }
            columns.add(product);
        }
    }
}
