package dev.flypaper.model.rank;

import dev.flypaper.model.squares.Column;
import dev.flypaper.model.squares.Lists;
import dev.flypaper.numeric.Matrices;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The names of the terms and their values, in one order. */
record RankTerms(Shape shape, List<Elasticity> elasticities) implements Serializable {
    private static final List<String> MODELS = List.of("political:", "bureaucratic:");

    List<String> names() {
        List<String> outcomes = Column.names(shape.outcomes());
        List<String> regressors = Column.names(Lists.join(shape.free(), shape.restricted()));
        List<String> names = new ArrayList<>();
        for (String model : MODELS) {
            outcomes.forEach(outcome -> names.addAll(Lists.prefixed(model + outcome + ":", regressors)));
        }
        for (int i = 1; i <= Math.min(shape.restricted().size(), outcomes.size()); i++) {
            names.add("correlation:" + i);
        }
        if (shape.rank() == 1) {
            names.addAll(Lists.prefixed("total:", Column.names(shape.restricted())));
            names.addAll(Lists.prefixed("share:", outcomes));
        }
        for (Elasticity elasticity : elasticities) {
            for (String model : MODELS) {
                outcomes.forEach(outcome -> names.add("elasticity:" + model + outcome + ":" + elasticity.column()));
            }
        }
        return names;
    }

    double[] values(Canonical solution) {
        double[][] bureaucratic = solution.bureaucratic();
        double[][] both = Lists.join(solution.political(), bureaucratic);
        int outcomes = bureaucratic.length;
        List<double[]> values = new ArrayList<>(Arrays.asList(both));
        values.add(solution.correlations());
        if (shape.rank() == 1) {
            double[] totals = Matrices.times(Matrices.filled(outcomes, 1), bureaucratic);
            values.add(Arrays.copyOfRange(totals, shape.free().size(), totals.length));
            values.add(solution.shares());
        }
        for (Elasticity elasticity : elasticities) {
            values.add(IntStream.range(0, both.length)
                    .mapToDouble(k -> elasticity.of(k % outcomes, both[k]))
                    .toArray());
        }
        return Lists.join(values.toArray(double[][]::new));
    }
}
