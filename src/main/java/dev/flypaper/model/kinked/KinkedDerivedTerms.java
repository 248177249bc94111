package dev.flypaper.model.kinked;

import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.Diagnostics;
import dev.flypaper.model.likelihood.MleContext;
import dev.flypaper.model.likelihood.PostEstimation;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.WeightedSample;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The terms that follow the parameters: the elasticities at the means, and the scenarios. */
record KinkedDerivedTerms(KinkedSpec spec, ParameterIndex layout, SampleScales scales, Slutsky slutsky)
        implements PostEstimation<KinkedBlock> {
    @Override
    public List<String> terms() {
        List<String> terms = new ArrayList<>(List.of("elasticity:price", "elasticity:income"));
        spec.scenarios().forEach(scenario -> terms.addAll(scenario.terms()));

        return terms;
    }

    @Override
    public double[] values(WeightedSample<KinkedBlock> rows, double[] parameters) {
        Preferences preferences = layout.read(parameters);
        double[] means = means(rows, preferences.flypaper());
        DemandForm form = spec.form();
        double quantity = form.inLogs() ? 1 : means[0];
        DoubleStream.Builder values = DoubleStream.builder()
                .add(preferences.price() * (form == DemandForm.ISOELASTIC ? 1 : means[1]) / quantity)
                .add(preferences.income() * (form == DemandForm.ISOELASTIC ? 1 : means[2]) / quantity);
        for (Scenario.Moments moments : scenarios(rows, parameters, means[0])) {
            values.add(moments.mean()).add(moments.deviation());
        }

        return values.build()
                .map(value -> Double.isFinite(value) ? value : Double.NaN)
                .toArray();
    }

    /** Why terms are missing, and the pictures of the fit. */
    @Override
    public Diagnostics diagnostics(MleContext<KinkedBlock> mle) {
        Map<String, Notice> notes = new LinkedHashMap<>();
        List<Scenario.Moments> moments = scenarios(mle.rows(), mle.best().values(), 0);
        String orElse = spec.form() == DemandForm.ISOELASTIC ? " or takes a price or income past 0" : "";
        for (int i = 0; i < moments.size(); i++) {
            if (!moments.get(i).exist()) {
                String text = "In row " + moments.get(i).badRow() + ", this scenario breaks the Slutsky condition ("
                        + slutsky.formula() + ") at a kink" + orElse + ", so it predicts no choice.";
                spec.scenarios().get(i).terms().forEach(term -> notes.put(term, NoticeCode.UNDEFINED.of(text)));
            }
        }
        return new Diagnostics(
                List.of(),
                List.of(),
                notes,
                FitPlots.of(mle.rows(), layout.read(mle.best().values()), spec.form()));
    }

    /** The means of q and of the observed segment's P and M. */
    static double[] means(WeightedSample<KinkedBlock> rows, double flypaper) {
        double[] sums = rows.sum((block, weights) -> {
            double[] sum = new double[4];
            Budgets budgets = block.budgets();
            for (int row = 0; row < block.size(); row++) {
                double weight = weights.values()[row];
                int segment = budgets.segmentAt(row, block.quantities()[row]);
                sum[0] += weight * block.quantities()[row];
                sum[1] += weight * budgets.price(row, segment, flypaper);
                sum[2] += weight * budgets.income(row, segment, flypaper);
                sum[3] += weight;
            }
            return sum;
        });
        return Matrices.scaled(1 / sums[3], sums);
    }

    private List<Scenario.Moments> scenarios(WeightedSample<KinkedBlock> rows, double[] parameters, double centre) {
        if (spec.scenarios().isEmpty()) {
            return List.of();
        }
        double scale = scales.outcome();
        return rows.reduce(
                (block, weights) -> IntStream.range(0, block.scenarios().size())
                        .mapToObj(i -> {
                            double[] held = layout.place(spec.scenarios().get(i).fixed());
                            Preferences changed = layout.read(ParameterIndex.overridden(parameters, held));
                            return Scenario.moments(
                                    block, block.scenarios().get(i), weights.values(), changed, centre, scale);
                        })
                        .toList(),
                (some, more) -> IntStream.range(0, some.size())
                        .mapToObj(i -> some.get(i).plus(more.get(i)))
                        .toList());
    }
}
