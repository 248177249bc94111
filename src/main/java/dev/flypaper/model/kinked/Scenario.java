package dev.flypaper.model.kinked;

import dev.flypaper.model.Settings;
import dev.flypaper.model.Variable;
import dev.flypaper.model.likelihood.FixedParameters;
import dev.flypaper.sample.ModelFrame;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A policy to simulate: the model under another budget, or with some parameters set.
 *
 * @param form the model's, unless the scenario gives it an income effect that it lacks
 * @param where the condition that picks the rows to average, or null for all
 * @param atMeans whether it is evaluated on one row of those rows' means
 */
record Scenario(
        String name,
        String key,
        Demand form,
        BudgetRule budget,
        Map<String, Double> fixed,
        @Nullable Variable where,
        boolean atMeans)
        implements Serializable {
    static List<Scenario> readAll(Settings model, BudgetRule own, Demand form) {
        Settings scenarios = model.block("scenarios");
        return scenarios.keys().stream()
                .map(name -> {
                    Settings fragment = scenarios.block(name).allow("budget", "fixed", "where", "at");
                    Map<String, Double> fixed = KinkedBudgetModel.readFixed(fragment);
                    boolean incomeMatters =
                            form == DemandForm.QUASILINEAR && fixed.getOrDefault(Preferences.INCOME, 0.0) != 0;
                    return new Scenario(
                            name,
                            fragment.path(),
                            incomeMatters ? DemandForm.ISOELASTIC : form,
                            fragment.has("budget")
                                    ? BudgetRule.read(model.block("budget"), fragment.block("budget"), form)
                                    : own,
                            fixed,
                            fragment.has("where") ? Variable.number(fragment, "where") : null,
                            fragment.choice("at", List.of("rows", "means")).equals("means"));
                })
                .toList();
    }

    List<String> terms(boolean welfare) {
        List<String> kinds = new ArrayList<>(List.of("mean", "sd"));
        if (budget.corner()) {
            kinds.add("zeros");
        }
        kinds.add("payment");
        if (welfare) {
            kinds.add("ev");
        }
        return kinds.stream().map(kind -> kind + ":" + name).toList();
    }

    /** Its condition may be missing, and so may its budget's fields on the rows that it leaves out. The fit keeps those rows. */
    Stream<Variable> variables() {
        Variable condition = where;
        return condition == null
                ? budget.variables()
                : Stream.concat(
                        Stream.of(condition.onlyWith(condition)),
                        budget.variables().map(field -> field.onlyWhen(condition)));
    }

    /** The positions of the rows that it averages. */
    int[] rows(ModelFrame frame) {
        IntStream all = IntStream.range(0, frame.size());
        if (where == null) {
            return all.toArray();
        }
        double[] condition = frame.numbers(where.expression());
        return all.filter(row -> condition[row] != 0 && !Double.isNaN(condition[row]))
                .toArray();
    }

    void requireKnown(ParameterIndex layout) {
        FixedParameters.requireKnown(fixed.keySet(), layout.names(), key + ".fixed");
    }

    Preferences preferences(ParameterIndex layout, double[] parameters) {
        return layout.read(ParameterIndex.overridden(parameters, layout.place(fixed)));
    }

    /** Any rule's budgets, under this scenario's form and γ. */
    Budgets build(BudgetRule rule, ModelFrame frame, double flypaper) {
        return rule.build(frame, form, fixed.getOrDefault(Preferences.FLYPAPER, flypaper));
    }
}
