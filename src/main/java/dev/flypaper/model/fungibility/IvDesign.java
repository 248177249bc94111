package dev.flypaper.model.fungibility;

import dev.flypaper.design.Columns;
import dev.flypaper.design.Design;
import dev.flypaper.design.DesignMatrix;
import dev.flypaper.design.NamedColumn;
import dev.flypaper.message.FitException;
import dev.flypaper.model.Variable;
import dev.flypaper.model.leastsquares.IvSystem;
import dev.flypaper.model.leastsquares.SampleChecks;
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
record IvDesign(FungibilityModel spec, Design design, List<NamedColumn> instruments, IvSystem equations)
        implements Serializable {
    /** Where the coefficient on R stands in an equation. Those on the grants follow it. */
    static final int RESOURCES = 1;

    static IvDesign of(FungibilityModel spec, Schema schema) {
        List<String> needs = Design.of(schema, Variable.expressions(spec.x())).names();
        List<String> exogenous = new ArrayList<>(List.of("resources"));
        spec.sectors().forEach(sector -> exogenous.add("grant:" + sector.name()));
        exogenous.addAll(needs);
        List<String> matches = new ArrayList<>();
        for (Sector sector : spec.priced()) {
            matches.add("match:" + sector.name());
            matches.addAll(Concat.prefixed("match:" + sector.name() + ":", needs));
        }
        Design instruments = Design.of(schema, Variable.expressions(spec.instruments()));
        IvSystem equations = new IvSystem(
                NamedColumn.regressors(exogenous),
                NamedColumn.each("instrument", Concat.prefixed("fitted ", matches)),
                NamedColumn.each("regressor", matches),
                spec.sectors().size(),
                0);
        Design known = Design.of(schema, Variable.expressions(spec.exogenous())).then(instruments);
        return new IvDesign(spec, known, NamedColumn.each("instrument", instruments.names()), equations);
    }

    List<String> coefficientNames() {
        List<String> regressors = NamedColumn.names(equations.regressors());
        return spec.sectors().stream()
                .flatMap(sector -> Concat.prefixed(sector.name() + ":", regressors).stream())
                .toList();
    }

    /** How many columns the ratios are fitted on. */
    int known() {
        return equations.exogenous().size() + instruments.size();
    }

    /** Where x starts among the regressors. */
    int firstNeed() {
        return RESOURCES + 1 + spec.sectors().size();
    }

    int needs() {
        return equations.exogenous().size() - firstNeed();
    }

    /** Where a priced sector's m stands among the regressors. Its m·x follow it. */
    int match(int sector) {
        return equations.exogenous().size()
                + spec.priced().indexOf(spec.sectors().get(sector)) * (1 + needs());
    }

    boolean isPriced(int sector) {
        return spec.priced().contains(spec.sectors().get(sector));
    }

    DesignMatrix firstColumns(ModelFrame frame) {
        return design.matrix(frame)
                .withConstant()
                .with(spec.priced().stream().map(sector -> sector.match(frame)).toArray(double[][]::new))
                .with(frame, Variable.expressions(spec.outcomes()));
    }

    /**
     * The coefficients of each m̂.
     *
     * @throws FitException when a column is collinear
     */
    double[][] fitRatios(QrFactor first) {
        SampleChecks.requireIndependent(first, Concat.join(equations.exogenous(), instruments));
        double[][] coefficients = new double[spec.priced().size()][];
        Arrays.setAll(coefficients, k -> first.regress(known() + k, known()));
        return coefficients;
    }

    Columns secondColumns(Columns first, double[][] ratios) {
        return first.map((run, from) -> secondRun(run, ratios));
    }

    private double[][] secondRun(double[][] first, double[][] ratios) {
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
            columns.add(Matrices.product(ratio, first[firstNeed() + j]));
        }
    }
}
