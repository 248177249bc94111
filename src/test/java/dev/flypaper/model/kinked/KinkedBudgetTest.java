package dev.flypaper.model.kinked;

import dev.flypaper.model.Frame;
import dev.flypaper.model.ModelContract;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

class KinkedBudgetTest extends ModelContract {
    private static final RandomBudgets SAMPLE = RandomBudgets.of(RandomBudgets.Kind.GRANTS, Form.SEMILOG, 400);

    @Override
    protected String model() {
        return SAMPLE.model() + "scenarios.none.budget.grants = []\nnaive-margin = 1";
    }

    @Override
    protected Frame sample() {
        return SAMPLE.frame();
    }

    @Override
    protected Map<String, Double> truth() {
        List<String> names = SAMPLE.layout().names();
        return names.stream().collect(Collectors.toMap(name -> name, name -> SAMPLE.parameters()[names.indexOf(name)]));
    }

    @Override
    protected Map.Entry<String, String> regressorAndTerm() {
        return Map.entry("x", "x");
    }
}
