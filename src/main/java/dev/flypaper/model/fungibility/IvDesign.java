package dev.flypaper.model.fungibility;

import dev.flypaper.design.Columns;
import dev.flypaper.design.Design;
import dev.flypaper.design.NamedColumn;
import dev.flypaper.model.Variable;
import dev.flypaper.model.leastsquares.Factorizer;
import dev.flypaper.model.leastsquares.IvSystem;
import dev.flypaper.model.leastsquares.OrthonormalBlock;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.Blocks;
import dev.flypaper.sample.Schema;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The columns of the two steps. In the first, the ratios are fitted on the constant, R, the grants, x and the instruments.
 * The second is {@link IvSystem}, where m̂ and m̂·x instrument m and m·x.
 * With no price effects the two are the same.
 */
record IvDesign(FungibilityModel spec, FittedRatios ratios, List<NamedColumn> instruments, IvSystem equations)
        implements Serializable {
    /** Where the coefficient on R stands in an equation. Those on the grants follow it. */
    static final int RESOURCES = 1;

    static IvDesign of(FungibilityModel spec, Schema schema, int absorbed) {
        List<String> needs = spec.controls().design(schema).names();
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
                absorbed);
        Design known = Design.of(schema, Variable.expressions(spec.income()))
                .then(spec.controls().design(schema))
                .then(instruments);
        return new IvDesign(
                spec,
                new FittedRatios(spec, known, instruments.width()),
                NamedColumn.each("instrument", instruments.names()),
                equations);
    }

    List<String> coefficientNames() {
        List<String> regressors = NamedColumn.names(equations.regressors());
        return spec.sectors().stream()
                .flatMap(sector -> Concat.prefixed(sector.name() + ":", regressors).stream())
                .toList();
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

    Blocks.Pass<OrthonormalBlock, Columns> secondColumns(Factorizer.Factored first) {
        return ratios.columns(first, this::secondRun);
    }

    private double[][] secondRun(double[][] first, double[][] fitted) {
        List<double[]> columns = new ArrayList<>(
                Arrays.asList(first).subList(0, equations.exogenous().size()));
        for (double[] ratio : fitted) {
            addWithNeeds(columns, first, ratio);
        }
        for (int k = 0; k < fitted.length; k++) {
            addWithNeeds(columns, first, first[ratios.known() + k]);
        }
        columns.addAll(Arrays.asList(first).subList(ratios.known() + fitted.length, first.length));
        return columns.toArray(double[][]::new);
    }

    /** The equations with the job's instruments in place of each m̂, which they span. */
    IvSystem overidentified() {
        List<NamedColumn> products = IntStream.range(0, equations.instruments().size())
                .filter(this::isProduct)
                .mapToObj(equations.instruments()::get)
                .toList();
        return new IvSystem(
                equations.exogenous(),
                Concat.join(instruments, products),
                equations.endogenous(),
                equations.outcomes(),
                equations.absorbed());
    }

    /** Their columns, from those of the second step. */
    Blocks.Pass<OrthonormalBlock, Columns> overidentifiedColumns(Blocks.Pass<OrthonormalBlock, Columns> second) {
        int first = equations.exogenous().size();
        return block -> second.over(block)
                .map((run, from) -> Concat.join(
                        Arrays.copyOf(block.columns().between(from, from + run[0].length), ratios.known()),
                        IntStream.range(first, run.length)
                                .filter(j -> j >= equations.known() || isProduct(j - first))
                                .mapToObj(j -> run[j])
                                .toArray(double[][]::new)));
    }

    private boolean isProduct(int instrument) {
        return instrument % (1 + needs()) > 0;
    }

    private void addWithNeeds(List<double[]> columns, double[][] first, double[] ratio) {
        columns.add(ratio);
        for (int j = 0; j < needs(); j++) {
            columns.add(Matrices.product(ratio, first[firstNeed() + j]));
        }
    }
}
