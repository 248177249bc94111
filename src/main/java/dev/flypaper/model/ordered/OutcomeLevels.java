package dev.flypaper.model.ordered;

import dev.flypaper.api.InputException;
import dev.flypaper.design.GroupSums;
import dev.flypaper.message.MessageText;
import dev.flypaper.model.leastsquares.SampleChecks;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Schema;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;

/** An outcome's levels, from lowest to highest. */
record OutcomeLevels(String outcome, List<String> names) implements Serializable {
    private static final int MOST = 1000;

    static OutcomeLevels of(String outcome, List<String> given, Schema schema, WeightedSample<ModelFrame> rows) {
        List<String> found = schema.levels(outcome);
        if (given.isEmpty() && schema.texts().contains(outcome)) {
            throw new InputException(
                    "model.outcome '" + outcome + "' is text, so its order is unknown. Set model.levels"
                            + " to its values from lowest to highest. It holds: " + MessageText.list(found) + ".");
        }
        if (given.isEmpty() && (found.size() < 2 || found.size() > MOST)) {
            throw new InputException("model.outcome '" + outcome + "' takes " + MessageText.count(found.size(), "value")
                    + " in the rows used, but an ordered model needs from 2 to " + MOST + " levels.");
        }
        OutcomeLevels levels = new OutcomeLevels(outcome, given.isEmpty() ? found : given);
        for (int code = 0; code < found.size(); code++) {
            if (!levels.names.contains(found.get(code))) {
                int stray = code;
                String where = SampleChecks.rowsWhere(rows, (frame, row) -> frame.codes(outcome)[row] == stray)
                        .orElse("");
                throw new InputException("model.outcome '" + outcome + "' is '" + found.get(code) + "' on " + where
                        + ", which is outside model.levels (" + MessageText.list(given)
                        + "). Add it there, or leave such rows out with data.where or data.missing.");
            }
        }
        return levels;
    }

    void requireAllOccur(Schema schema) {
        for (String name : names) {
            if (!schema.levels(outcome).contains(name)) {
                throw new InputException("model.levels lists '" + name + "', which never occurs in '" + outcome
                        + "' in the rows used. Remove it. The levels that occur: "
                        + MessageText.list(schema.levels(outcome))
                        + ".");
            }
        }
    }

    int count() {
        return names.size();
    }

    List<String> cuts() {
        return IntStream.range(1, count())
                .mapToObj(j -> "cut:" + names.get(j - 1) + "|" + names.get(j))
                .toList();
    }

    /** Each row's level, from 0. */
    int[] in(ModelFrame frame) {
        int[] levelOfCode =
                frame.schema().levels(outcome).stream().mapToInt(names::indexOf).toArray();
        return Arrays.stream(frame.codes(outcome))
                .map(code -> levelOfCode[code])
                .toArray();
    }

    /** The quantiles of the link at the levels' cumulative shares of the weight. */
    double[] marginalCuts(Link link, WeightedSample<ModelFrame> rows) {
        double[] totals = rows.sum((frame, weights) -> GroupSums.totals(in(frame), count(), weights.values()));
        // The half keeps the cuts finite and apart when every parameter is fixed and a level is absent.
        Arrays.setAll(totals, j -> totals[j] > 0 ? totals[j] : 0.5);
        Arrays.parallelPrefix(totals, Double::sum);
        return IntStream.range(0, count() - 1)
                .mapToDouble(j -> link.quantile(totals[j] / totals[count() - 1]))
                .toArray();
    }

    private double[] totals(WeightedSample<OrderedBlock> rows) {
        return rows.sum((block, weights) -> {
            double[] sums = new double[count()];
            block.tiles()
                    .forEach(tile ->
                            Arrays.stream(tile.rows()).forEach(row -> sums[tile.level()] += weights.values()[row]));
            return sums;
        });
    }

    /** A cut with no row on one side is infinite, and the cuts around a lost level are equal. They begin at a place. */
    double[] settleCuts(WeightedSample<OrderedBlock> rows, double[] parameters, int first) {
        double[] totals = totals(rows);
        double[] settled = parameters.clone();
        for (int cut = 0; cut < count() - 1; cut++) {
            if (Arrays.stream(totals, 0, cut + 1).sum() == 0) {
                settled[first + cut] = Double.NEGATIVE_INFINITY;
            } else if (Arrays.stream(totals, cut + 1, count()).sum() == 0) {
                settled[first + cut] = Double.POSITIVE_INFINITY;
            } else if (totals[cut] == 0) {
                settled[first + cut] = settled[first + cut - 1];
            }
        }
        return settled;
    }

    /** Names a level that has no weight. */
    Optional<String> lost(WeightedSample<OrderedBlock> rows) {
        int lost = ArrayUtils.indexOf(totals(rows), 0);
        return lost < 0
                ? Optional.empty()
                : Optional.of("the level '" + names.get(lost) + "' does not occur in the resample");
    }
}
