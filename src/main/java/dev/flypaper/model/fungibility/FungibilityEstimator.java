package dev.flypaper.model.fungibility;

import dev.flypaper.model.Estimate;
import dev.flypaper.model.Estimator;
import dev.flypaper.model.Findings;
import dev.flypaper.model.Fit;
import dev.flypaper.model.Frame;
import dev.flypaper.model.Rows;
import dev.flypaper.model.TestResult;
import dev.flypaper.model.Words;
import dev.flypaper.model.squares.Basis;
import dev.flypaper.model.squares.FirstStage;
import dev.flypaper.model.squares.Whitened;
import dev.flypaper.numeric.Triangle;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A fungibility model bound to its data, with a basis for the columns of each of its {@link Stages}. */
record FungibilityEstimator(Stages stages, Basis first, Basis second, List<String> terms)
        implements Estimator<Whitened> {

    @Override
    public int parameterCount() {
        return stages.equations().size() * stages.equations().outcomes();
    }

    @Override
    public Whitened prepare(Frame frame) {
        return first.whiten(stages.firstColumns(frame));
    }

    @Override
    public Fit<Whitened> fit(Rows<Whitened> rows) {
        Estimate estimate = solve(rows).estimate();
        return new FungibilityFit(this, estimate, findings(rows, estimate.values()));
    }

    Solution solve(Rows<Whitened> rows) {
        double[][] ratios = stages.fitRatios(first.factor(rows));
        Triangle triangle = second.factor(rows, (block, weights) -> stages.secondColumns(block.columns(), ratios));
        return new Solution(stages, ratios, stages.equations().solve(triangle));
    }

    private Findings findings(Rows<Whitened> rows, double[] values) {
        Inputs inputs = stages.inputs();
        List<TestResult> tests = FirstStage.each(
                rows.map((block, weights) -> block.columns()),
                stages.equations().exogenous().size(),
                stages.instruments().size(),
                inputs.priced().stream().map(sector -> "match:" + sector.name()).toList());
        List<String> warnings = new ArrayList<>();
        tests.forEach(test -> FirstStage.warning(test).ifPresent(warnings::add));
        if (!inputs.priced().isEmpty() && !Recovery.applies(inputs)) {
            warnings.add("The fungible share is recovered only with two sectors, and this model has "
                    + inputs.sectors().size() + ".");
        }
        Map<String, String> notes = new HashMap<>();
        List<String> outside = new ArrayList<>();
        for (int i = parameterCount(); i < values.length; i++) {
            if (Double.isNaN(values[i])) {
                notes.put(terms.get(i), "a ratio whose denominator is zero");
            } else if (terms.get(i).startsWith("phi:") && (values[i] < 0 || values[i] > 1)) {
                outside.add(terms.get(i) + " = " + Words.rounded(values[i]));
                notes.put(terms.get(i), "outside 0 to 1, so it cannot be read as a share");
            }
        }
        if (!outside.isEmpty()) {
            warnings.add("The fungible share falls outside 0 to 1 (" + Words.list(outside)
                    + "), so the estimates do not fit the theory, and what is derived from it has no clear meaning.");
        }
        return new Findings(tests, warnings, notes, List.of());
    }
}
