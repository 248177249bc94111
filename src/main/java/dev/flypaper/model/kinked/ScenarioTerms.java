package dev.flypaper.model.kinked;

import dev.flypaper.api.InputException;
import dev.flypaper.message.MessageText;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.Diagnostics;
import dev.flypaper.model.likelihood.MleContext;
import dev.flypaper.model.likelihood.PostEstimation;
import dev.flypaper.numeric.Concat;
import dev.flypaper.sample.WeightedSample;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The terms of every scenario.
 *
 * @param condition the Slutsky condition as a formula, for messages
 */
record ScenarioTerms(KinkedSpec spec, ParameterIndex layout, SampleScales scales, String condition)
        implements PostEstimation<KinkedBlock> {

    /** With more irregular choices than this, an equivalent variation gets a warning. */
    private static final double NOTABLE = 0.01;

    /** A scenario's sums, and why it has no terms, which is empty if it has. */
    private record Result(ScenarioSums sums, String problem) {
        static Result none(String problem) {
            return new Result(new ScenarioSums(new double[ScenarioSums.IRREGULAR + 1], Long.MAX_VALUE), problem);
        }
    }

    @Override
    public List<String> terms() {
        return spec.scenarios().stream()
                .flatMap(scenario -> scenario.terms(spec.welfare()).stream())
                .toList();
    }

    @Override
    public double[] values(WeightedSample<KinkedBlock> rows, double[] parameters) {
        Iterator<Result> results = results(rows, parameters).iterator();
        return Concat.join(spec.scenarios().stream()
                .map(scenario -> results.next()
                        .sums()
                        .terms(scales.centre(spec.form()), scenario.budget().corner(), spec.welfare()))
                .toArray(double[][]::new));
    }

    /** Why terms are missing. */
    @Override
    public Diagnostics diagnostics(MleContext<KinkedBlock> mle) {
        Map<String, Notice> notes = new LinkedHashMap<>();
        List<Notice> warnings = new ArrayList<>();
        Iterator<Result> results = results(mle.rows(), mle.best().values()).iterator();
        for (Scenario scenario : spec.scenarios()) {
            Result result = results.next();
            String variation = "ev:" + scenario.name();
            if (!result.problem().isEmpty()) {
                scenario.terms(spec.welfare())
                        .forEach(term -> notes.put(term, NoticeCode.UNDEFINED.of(result.problem())));
            } else if (!result.sums().hasVariation()) {
                notes.put(
                        variation,
                        NoticeCode.UNDEFINED.of("For " + percent(result, ScenarioSums.UNCOMPENSATED)
                                + " of tastes, no sum makes the model's budget as good as this scenario's, because the Slutsky condition ("
                                + condition + ") fails on the way."));
            } else if (result.sums().mean(ScenarioSums.IRREGULAR) > NOTABLE) {
                warnings.add(NoticeCode.AGAINST_THEORY.of("In the scenario '" + scenario.name() + "', "
                        + percent(result, ScenarioSums.IRREGULAR) + " of desired choices break the Slutsky condition ("
                        + condition + "). No preferences give such choices, so " + variation
                        + " is not a measure of welfare."));
            }
        }
        return new Diagnostics(List.of(), warnings, notes, List.of());
    }

    private static String percent(Result result, int place) {
        return MessageText.rounded(100 * result.sums().mean(place)) + "%";
    }

    private List<Result> results(WeightedSample<KinkedBlock> rows, double[] parameters) {
        int count = spec.scenarios().size();
        List<ScenarioSums> all = rows.reduce(
                (block, weights) -> IntStream.range(0, count)
                        .mapToObj(i -> sums(block, i, weights.values(), parameters))
                        .toList(),
                (some, more) -> IntStream.range(0, count)
                        .mapToObj(i -> some.get(i).plus(more.get(i)))
                        .toList());
        return IntStream.range(0, count)
                .mapToObj(i -> result(spec.scenarios().get(i), all.get(i), parameters))
                .toList();
    }

    /** For a scenario at the means, they are the sums of its regressors and fields. */
    private ScenarioSums sums(KinkedBlock block, int scenario, double[] weights, double[] parameters) {
        ScenarioRows rows = block.scenarios().get(scenario);
        if (rows instanceof ScenarioRows.ToAverage averaged) {
            return new ScenarioSums(averaged.sums(block.design(), weights), Long.MAX_VALUE);
        }
        Preferences preferences = spec.scenarios().get(scenario).preferences(layout, parameters);
        return ScenarioSums.of(
                (ScenarioRows.Each) rows,
                block.design(),
                block.rowNumbers(),
                weights,
                preferences,
                scales.centre(spec.form()),
                scales.outcome());
    }

    private Result result(Scenario scenario, ScenarioSums overRows, double[] parameters) {
        if (!(overRows.sums()[ScenarioSums.WEIGHT] > 0)) {
            return Result.none("No row meets " + scenario.key() + ".where.");
        }
        ScenarioSums sums;
        try {
            sums = scenario.atMeans() ? atMeans(scenario, overRows.sums(), parameters) : overRows;
        } catch (InputException noBudget) {
            return Result.none(String.valueOf(noBudget.getMessage()));
        }
        String orElse = scenario.form() == DemandForm.LINEAR || scenario.form() == DemandForm.SEMILOG
                ? ""
                : " or takes a price or income to where demand is undefined";
        return new Result(
                sums,
                sums.badRow() == Long.MAX_VALUE
                        ? ""
                        : BudgetValue.place(sums.badRow()) + ", this scenario breaks the Slutsky condition ("
                                + condition + ") at a kink, a jump or the corner" + orElse
                                + ", so it predicts no choice.");
    }

    private ScenarioSums atMeans(Scenario scenario, double[] sums, double[] parameters) {
        double[][] design = IntStream.rangeClosed(1, layout.regressors().size())
                .mapToObj(j -> new double[] {sums[j] / sums[0]})
                .toArray(double[][]::new);
        return ScenarioSums.of(
                ScenarioRows.ofMeans(spec, scenario, sums),
                design,
                new long[1],
                new double[] {1},
                scenario.preferences(layout, parameters),
                scales.centre(spec.form()),
                scales.outcome());
    }
}
