package dev.flypaper.model.fungibility;

import dev.flypaper.design.Columns;
import dev.flypaper.design.Design;
import dev.flypaper.model.Variable;
import dev.flypaper.model.leastsquares.Factorizer;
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
 * The columns of the joint method's two steps. In the first, the ratios are fitted on a constant, R, the grants, x, the
 * variables v of {@code phi} and the instruments. The second holds the instruments W, and then the features of
 * {@link JointParameters} and the columns whose means it uses.
 *
 * @param trends where each of v stands among the first step's columns, which may be among x or the instruments
 */
record JointDesign(FungibilityModel spec, JointParameters parameters, FittedRatios ratios, int[] trends)
        implements Serializable {
    static JointDesign of(FungibilityModel spec, Schema schema) {
        Design needs = spec.controls().design(schema);
        List<String> phi = Variable.expressions(spec.phi());
        List<String> others =
                Variable.expressions(Concat.join(spec.income(), spec.controls().x()));
        Design instruments = Design.of(
                schema,
                Variable.expressions(spec.instruments()).stream()
                        .filter(entry -> !phi.contains(entry))
                        .toList());
        Design known = Design.of(schema, Variable.expressions(spec.income()))
                .then(needs)
                .then(Design.of(
                        schema,
                        phi.stream().filter(entry -> !others.contains(entry)).toList()))
                .then(instruments);
        List<String> trends = Design.of(schema, phi).names();
        int[] priced = spec.priced().stream().mapToInt(spec.sectors()::indexOf).toArray();
        return new JointDesign(
                spec,
                new JointParameters(
                        Sector.names(spec.sectors()),
                        priced,
                        Concat.join(List.of(Design.INTERCEPT), needs.names()),
                        trends,
                        spec.commonPhi()),
                new FittedRatios(spec, known, instruments.width()),
                trends.stream()
                        .mapToInt(name -> 1 + known.names().indexOf(name))
                        .toArray());
    }

    /** How many columns W has, of which some may repeat others. */
    int instruments() {
        return ratios.known()
                - ratios.excluded()
                + spec.priced().size() * (parameters.needs().size() + 2 * trends.length);
    }

    /** Where the columns begin whose means are used. */
    int meansAt() {
        return instruments() + parameters.ownAt(spec.sectors().size());
    }

    Blocks.Pass<OrthonormalBlock, Columns> secondColumns(Factorizer.Factored first) {
        return ratios.columns(first, this::secondRun);
    }

    private double[][] secondRun(double[][] first, double[][] fitted) {
        int sectors = spec.sectors().size();
        int grants = IvDesign.RESOURCES + 1;
        int own = ratios.known() + fitted.length;
        List<double[]> a = Concat.join(
                List.of(first[0]),
                Arrays.asList(first)
                        .subList(
                                grants + sectors,
                                grants + sectors + parameters.needs().size() - 1));
        List<double[]> v = Arrays.stream(trends).mapToObj(j -> first[j]).toList();
        List<double[]> b = Concat.join(List.of(first[0]), v);
        List<double[]> columns = new ArrayList<>(Arrays.asList(first).subList(0, ratios.known() - ratios.excluded()));
        for (int k = 0; k < fitted.length; k++) {
            columns.addAll(times(fitted[k], Concat.join(a, v)));
            columns.addAll(times(first[grants + parameters.priced()[k]], v));
        }
        columns.addAll(a);
        columns.add(first[IvDesign.RESOURCES]);
        IntStream.range(0, sectors).forEach(s -> columns.addAll(times(first[grants + s], b)));
        IntStream.range(0, fitted.length)
                .forEach(
                        k -> times(first[ratios.known() + k], b).forEach(product -> columns.addAll(times(product, a))));
        columns.addAll(Arrays.asList(first).subList(own, own + sectors));
        columns.addAll(Concat.join(a, b));
        IntStream.range(0, sectors).forEach(s -> columns.add(Matrices.plus(first[own + s], 1, first[grants + s])));
        return columns.stream().map(double[]::clone).toArray(double[][]::new);
    }

    private static List<double[]> times(double[] column, List<double[]> others) {
        return others.stream().map(other -> Matrices.product(column, other)).toList();
    }
}
