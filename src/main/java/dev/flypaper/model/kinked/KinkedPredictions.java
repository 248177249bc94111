package dev.flypaper.model.kinked;

import dev.flypaper.numeric.Matrices;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Each row's expected quantity, its place on its budget, and its own value of each scenario's terms. */
record KinkedPredictions(KinkedSpec spec, ParameterIndex layout, SampleScales scales) {
    Map<String, double[]> of(KinkedBlock block, double[] parameters) {
        Budgets budgets = block.budgets();
        int[] all = IntStream.range(0, block.size()).toArray();
        ScenarioSums.Adder own = adder(block, new ScenarioRows.Each(all, budgets, null), layout.read(parameters));
        double centre = scales.centre(spec.form());
        Map<String, double[]> terms = new LinkedHashMap<>();
        terms.put(
                "mean",
                Arrays.stream(all)
                        .mapToDouble(row -> centre + own.alone(row).mean(ScenarioSums.FIRST))
                        .toArray());
        terms.put(
                "segment",
                Arrays.stream(all)
                        .mapToDouble(row -> block.segments()[row] - budgets.first(row) + 1)
                        .toArray());
        terms.put(
                "kink",
                Arrays.stream(all)
                        .mapToDouble(row -> block.nearestKink(row, segment -> true))
                        .toArray());
        for (int k = 0; k < spec.scenarios().size(); k++) {
            // A scenario at the means has no rows of its own.
            if (block.scenarios().get(k) instanceof ScenarioRows.Each rows) {
                add(block, spec.scenarios().get(k), rows, parameters, terms);
            }
        }
        return terms;
    }

    private void add(
            KinkedBlock block,
            Scenario scenario,
            ScenarioRows.Each rows,
            double[] parameters,
            Map<String, double[]> terms) {
        List<String> names = scenario.terms(spec.welfare());
        double[][] columns = new double[names.size()][];
        Arrays.setAll(columns, j -> Matrices.filled(block.size(), Double.NaN));
        ScenarioSums.Adder adder = adder(block, rows, scenario.preferences(layout, parameters));
        double centre = scales.centre(spec.form());
        for (int i = 0; i < rows.rows().length; i++) {
            double[] values = adder.alone(i).terms(centre, scenario.budget().corner(), spec.welfare());
            for (int j = 0; j < values.length; j++) {
                columns[j][rows.rows()[i]] = values[j];
            }
        }
        IntStream.range(0, columns.length).forEach(j -> terms.put(names.get(j), columns[j]));
    }

    private ScenarioSums.Adder adder(KinkedBlock block, ScenarioRows.Each rows, Preferences preferences) {
        return new ScenarioSums.Adder(rows, block.design(), preferences, scales.centre(spec.form()), scales.outcome());
    }
}
