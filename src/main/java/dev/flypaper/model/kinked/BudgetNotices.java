package dev.flypaper.model.kinked;

import dev.flypaper.message.MessageText;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.Variable;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.WeightedSample;
import dev.flypaper.sample.Weights;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** What a reader should know of a sample's budgets and scenarios before the fit. It takes one pass. */
final class BudgetNotices {
    // What is counted for the sample, and then for each scenario.
    private static final int ZEROS = 0;
    private static final int SHORT_LISTS = 1;
    private static final int CHOSEN = 0;
    private static final int UNDECIDED = 1;

    private BudgetNotices() {}

    static List<Notice> of(KinkedSpec spec, WeightedSample<ModelFrame> rows) {
        double[][] counts = rows.reduce((frame, weights) -> count(spec, frame, weights), Matrices::plus);
        List<Notice> notices = new ArrayList<>();
        if (counts[0][ZEROS] > 1 && !spec.budget().corner()) {
            notices.add(NoticeCode.ROWS_AT_ZERO.of(spec.outcome().key() + " is exactly 0 in " + rows(counts[0][ZEROS])
                    + ", but the model lets the quantity fall below 0 and gives 0 no special chance, which biases every estimate."
                    + " If it cannot be negative, set model.budget.corner = true."));
        }
        if (counts[0][SHORT_LISTS] > 0) {
            notices.add(NoticeCode.ABSENT_BRACKETS.of("In " + rows(counts[0][SHORT_LISTS])
                    + ", the last brackets of a list have no from. Those brackets are absent, and the rows are kept."));
        }
        double integrals = 0;
        for (int i = 0; i < spec.scenarios().size(); i++) {
            Scenario scenario = spec.scenarios().get(i);
            double[] own = counts[i + 1];
            if (own[UNDECIDED] > 0) {
                notices.add(NoticeCode.SCENARIO_ROWS.of(scenario.key() + ".where is missing in " + rows(own[UNDECIDED])
                        + ", which that scenario leaves out and the fit keeps."));
            }
            mixedCondition(spec, scenario, own).ifPresent(notices::add);
            integrals += scenario.atMeans() || scenario.budget().equals(spec.budget()) ? 0 : own[CHOSEN];
        }
        if (spec.welfare() && integrals > 0) {
            notices.add(
                    NoticeCode.WELFARE_COST.of(
                            "model.welfare takes up to " + MessageText.count((long) integrals, "integral")
                                    + " over tastes in each replicate, one for each row of each scenario, and twice that for each parameter in the full sample's errors."));
        }
        return notices;
    }

    /** One row of means cannot be both under a schedule and not. */
    private static Optional<Notice> mixedCondition(KinkedSpec spec, Scenario scenario, double[] counts) {
        List<Variable.Condition> conditions = conditions(spec, scenario);
        return IntStream.range(0, conditions.size())
                .filter(k -> counts[2 + k] > 0 && counts[2 + k] < counts[CHOSEN])
                .mapToObj(
                        k -> NoticeCode.MIXED_SCHEDULES.of(
                                scenario.key() + " is at the means, but '"
                                        + conditions.get(k).expression()
                                        + (conditions.get(k).presence() ? "' has a value" : "' is true") + " in only "
                                        + (long) counts[2 + k] + " of its " + rows(counts[CHOSEN])
                                        + ". The row of means gets every schedule and bracket that any of them has. Use the scenario's where to pick rows of one kind."))
                .findFirst();
    }

    private static List<Variable.Condition> conditions(KinkedSpec spec, Scenario scenario) {
        return ScenarioRows.variables(spec, scenario)
                .filter(field -> scenario.atMeans())
                .flatMap(field -> field.when().stream())
                .distinct()
                .toList();
    }

    private static double[][] count(KinkedSpec spec, ModelFrame frame, Weights weights) {
        double[][] counts = new double[1 + spec.scenarios().size()][2];
        double[] quantities = frame.numbers(spec.outcome().expression());
        List<Variable> starts = spec.budget()
                .variables()
                .filter(field -> field.when().contains(new Variable.Condition(field.expression(), true)))
                .map(Variable::required)
                .toList();
        for (int i = 0; i < frame.size(); i++) {
            int row = i;
            counts[0][ZEROS] += quantities[row] != 0 ? 0 : weights.sampled() ? 1 : weights.values()[row];
            counts[0][SHORT_LISTS] += !starts.isEmpty()
                            && starts.stream()
                                    .anyMatch(start -> Double.isNaN(frame.numbers(start.expression())[row])
                                            && start.isNeeded(frame, row))
                    ? 1
                    : 0;
        }
        for (int i = 0; i < spec.scenarios().size(); i++) {
            Scenario scenario = spec.scenarios().get(i);
            int[] rows = scenario.rows(frame);
            Variable where = scenario.where();
            long undecided = where == null
                    ? 0
                    : Arrays.stream(frame.numbers(where.expression()))
                            .filter(Double::isNaN)
                            .count();
            DoubleStream holding = conditions(spec, scenario).stream()
                    .mapToDouble(condition -> (double) Arrays.stream(rows)
                            .filter(row -> condition.holds(frame.numbers(condition.expression())[row]))
                            .count());
            counts[i + 1] = DoubleStream.concat(DoubleStream.of(rows.length, (double) undecided), holding)
                    .toArray();
        }
        return counts;
    }

    private static String rows(double count) {
        return MessageText.count(Math.round(count), "row");
    }
}
