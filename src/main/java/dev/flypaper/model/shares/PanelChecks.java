package dev.flypaper.model.shares;

import dev.flypaper.api.InputException;
import dev.flypaper.message.MessageText;
import dev.flypaper.model.leastsquares.SampleChecks;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Refuses rows that are not slices of one total in each period. */
record PanelChecks(SharesModel model, PanelIndex labels) implements Serializable {
    private record Amount(long row, long cell, double value) implements Serializable {}

    private static final Amount NONE = new Amount(Long.MAX_VALUE, 0, 0);

    void run(WeightedSample<ModelFrame> rows) {
        requirePositive(rows);
        requireDistinct(rows);
        if (labels.categories().size() < 2) {
            throw new InputException("Shares need at least two categories, but every row used is in '"
                    + labels.categories().get(0) + "'. Check model.category and data.where.");
        }
        if (model.effects() != Effects.NONE && labels.periodCount() < 2) {
            throw new InputException("Category effects need at least two periods, but every row used is in '"
                    + labels.periods().get(0) + "'. Use more periods, or set model.effects = none.");
        }
    }

    private void requirePositive(WeightedSample<ModelFrame> rows) {
        SampleChecks.rowsWhere(rows, (frame, row) -> !(model.amounts(frame)[row] > 0))
                .ifPresent(where -> {
                    Amount first = rows.reduce((frame, weights) -> firstNotPositive(frame), PanelChecks::earlier);
                    throw new InputException("A share must be positive, but the outcome '" + model.amount() + "' is "
                            + MessageText.label(first.value()) + " for " + labels.describe(first.cell())
                            + ". It is zero or negative on " + where
                            + ". Correct the data, merge small categories, or leave such rows out with data.where.");
                });
    }

    private Amount firstNotPositive(ModelFrame frame) {
        double[] amounts = model.amounts(frame);
        long[] cells = cells(frame);
        return IntStream.range(0, frame.size())
                .filter(i -> !(amounts[i] > 0))
                .mapToObj(i -> new Amount(frame.rowNumbers()[i], cells[i], amounts[i]))
                .reduce(NONE, PanelChecks::earlier);
    }

    private static Amount earlier(Amount first, Amount second) {
        return first.row() <= second.row() ? first : second;
    }

    private void requireDistinct(WeightedSample<ModelFrame> rows) {
        long[] cells = rows.reduce(
                (frame, weights) -> cells(frame),
                (first, second) -> LongStream.concat(Arrays.stream(first), Arrays.stream(second))
                        .toArray());
        Arrays.sort(cells);
        for (int i = 1; i < cells.length; i++) {
            long cell = cells[i];
            if (cell == cells[i - 1]) {
                String where = SampleChecks.rowsWhere(rows, (frame, row) -> cell(frame, row) == cell)
                        .orElseThrow();
                throw new InputException("The " + labels.describe(cell) + " appears twice or more, on " + where
                        + ". A category has one row in each period: add the duplicates up"
                        + (labels.periods().isEmpty() ? ", or name model.period." : " or remove them."));
            }
        }
    }

    private long[] cells(ModelFrame frame) {
        int[] categories = model.categories(frame);
        int[] periods = model.periods(frame);
        return IntStream.range(0, frame.size())
                .mapToLong(i -> labels.cell(categories[i], periods[i]))
                .toArray();
    }

    private long cell(ModelFrame frame, int row) {
        return labels.cell(model.categories(frame)[row], labels.periods().isEmpty() ? 0 : model.periods(frame)[row]);
    }
}
