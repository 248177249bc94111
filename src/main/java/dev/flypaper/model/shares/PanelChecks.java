package dev.flypaper.model.shares;

import dev.flypaper.api.InputException;
import dev.flypaper.message.MessageText;
import dev.flypaper.model.leastsquares.SampleChecks;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;

/** Refuses rows that are not slices of one total in each period. */
record PanelChecks(SharesModel model, PanelIndex labels) implements Serializable {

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
        SampleChecks.RowTest fails = (frame, row) -> !(model.amounts(frame)[row] > 0);
        SampleChecks.rowsWhere(rows, fails).ifPresent(where -> {
            String first = rows.reduce(
                    (frame, weights) -> IntStream.range(0, frame.size())
                            .filter(row -> fails.test(frame, row))
                            .limit(1)
                            .mapToObj(row -> MessageText.label(model.amounts(frame)[row]) + " for "
                                    + labels.describe(cell(frame, row)))
                            .collect(Collectors.joining()),
                    (earlier, later) -> earlier.isEmpty() ? later : earlier);
            throw new InputException("A share must be positive, but the outcome '"
                    + model.amount().expression() + "' is " + first + ". It is zero or negative on " + where
                    + ". Correct the data, merge small categories, or leave such rows out with data.where.");
        });
    }

    private void requireDistinct(WeightedSample<ModelFrame> rows) {
        long[] cells = rows.reduce(
                (frame, weights) -> IntStream.range(0, frame.size())
                        .mapToLong(row -> cell(frame, row))
                        .toArray(),
                ArrayUtils::addAll);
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

    private long cell(ModelFrame frame, int row) {
        return labels.cell(model.categories(frame)[row], labels.periods().isEmpty() ? 0 : model.periods(frame)[row]);
    }
}
