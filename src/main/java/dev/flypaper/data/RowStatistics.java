package dev.flypaper.data;

import dev.flypaper.column.Column;
import dev.flypaper.column.Labels;
import dev.flypaper.message.MessageText;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.Variable;
import java.io.Serializable;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What one pass learns of a request's rows. Merging gives the same result in any order. */
final class RowStatistics implements Serializable {
    static final int MOST_FACTOR_LEVELS = 2_000;
    static final int MOST_LABEL_LEVELS = 1_000_000;

    final SlotIndex slots;
    final Map<String, Long> dropped;
    final Set<Notice> warnings = new HashSet<>();

    /** For each label and factor, its levels with the number that orders each: 0 for text. */
    final Map<String, Map<String, Double>> levels = new HashMap<>();

    long kept;
    final Map<String, Long> excluded;

    /** The fault of the earliest row that has one. */
    @Nullable
    String fault;

    private long faultRow = Long.MAX_VALUE;
    private final Map<String, Integer> limits = new HashMap<>();

    RowStatistics(ColumnRequest request, EvaluatedBatch batch) {
        slots = batch.slots();
        RowFilter filter = new RowFilter(request, batch);
        dropped = filter.dropped;
        kept = filter.rows.length;
        excluded = filter.excluded;
        IntPredicate chosen = row -> true;
        for (String condition : request.conditions().values()) {
            checkMeaning(slots.entry(condition), batch, chosen);
            chosen = chosen.and(batch.column(condition)::holds);
        }
        for (Variable variable : request.needs().variables()) {
            SlotIndex.Entry entry = slots.entry(variable.expression());
            Column column = batch.column(entry.slot());
            // A row that a misreading left null is checked too.
            checkMeaning(entry, batch, chosen.and(RowFilter.needed(variable, batch)));
            if (entry.type().isNumeric()) {
                checkNumbers(variable, batch, column, filter.rows);
            }
            // Of keys, the first few thousand are enough to look for labels that differ only in case.
            if (hasLevels(variable, entry)
                    || (variable.kind() == Variable.Kind.KEY && !entry.type().isNumeric())) {
                limits.merge(variable.expression(), limit(variable), Math::max);
                gather(variable, column, filter.rows);
            }
        }
    }

    static boolean hasLevels(Variable variable, SlotIndex.Entry entry) {
        return variable.kind() == Variable.Kind.LABEL
                || (variable.kind() == Variable.Kind.REGRESSOR && entry.stem() != null);
    }

    static int limit(Variable variable) {
        return variable.kind() == Variable.Kind.LABEL ? MOST_LABEL_LEVELS : MOST_FACTOR_LEVELS;
    }

    RowStatistics merge(RowStatistics other) {
        kept += other.kept;
        other.excluded.forEach((key, count) -> excluded.merge(key, count, Long::sum));
        warnings.addAll(other.warnings);
        other.dropped.forEach((cause, count) -> dropped.merge(cause, count, Long::sum));
        other.levels.forEach((expression, more) -> {
            Map<String, Double> own = levels.computeIfAbsent(expression, unused -> new HashMap<>());
            if (own.size() <= limits.getOrDefault(expression, 0)) {
                more.forEach((label, order) -> own.merge(label, order, Math::min));
            }
        });
        refuse(other.faultRow, other.fault);
        return this;
    }

    /** Stops just past the limit, so that a column of ids is refused in little memory. */
    private void gather(Variable variable, Column column, int[] rows) {
        Map<String, Double> found = levels.computeIfAbsent(variable.expression(), unused -> new HashMap<>());
        double[] values = column.values();
        for (int i = 0; i < rows.length && found.size() <= limit(variable); i++) {
            String label = column.label(rows[i]);
            double order = values == null ? 0 : values[rows[i]] + 0.0;
            Double earlier = label == null ? null : found.get(label);
            if (label != null && (earlier == null || order < earlier)) {
                found.put(label, order);
            }
        }
    }

    private void checkMeaning(SlotIndex.Entry entry, EvaluatedBatch batch, IntPredicate used) {
        for (SlotIndex.Check check : entry.checks()) {
            Column marks = batch.column(check.slot());
            OptionalInt first = marks.texts() == null
                    ? OptionalInt.empty()
                    : IntStream.range(0, batch.size())
                            .filter(row -> !marks.isMissing(row) && used.test(row))
                            .findFirst();
            if (first.isPresent() && check.fatal()) {
                long row = batch.firstRow() + first.getAsInt();
                refuse(row, check.message() + " This happens on row " + row + " of the data.");
            } else if (first.isPresent()) {
                warnings.add(NoticeCode.AMBIGUOUS_EXPRESSION.of(check.message()));
            }
        }
    }

    private void refuse(long row, @Nullable String message) {
        if (row < faultRow) {
            faultRow = row;
            fault = message;
        }
    }

    private void checkNumbers(Variable variable, EvaluatedBatch batch, Column column, int[] rows) {
        double[] values = column.numbers();
        IntPredicate needed = RowFilter.needed(variable, batch);
        boolean count = variable.kind() == Variable.Kind.COUNT;
        boolean replicate = variable.kind() == Variable.Kind.REPLICATE_WEIGHT;
        boolean weight = count || replicate || variable.kind() == Variable.Kind.WEIGHT;
        boolean key = variable.kind() == Variable.Kind.KEY;
        for (int row : rows) {
            double value = values[row];
            String problem = null;
            if (Double.isInfinite(value)) {
                problem = "is infinite";
            } else if (replicate && Double.isNaN(value)) {
                problem = "is missing";
            } else if (weight && value < 0) {
                problem = "is negative (" + MessageText.label(value) + ")";
            } else if (count && (value != Math.rint(value) || value >= Labels.EXACT)) {
                problem = "is " + value + ", which is not a whole number of at most 15 digits,";
            } else if (key && Math.abs(value) >= Labels.EXACT && column.text(row) == null) {
                key = false;
                warnings.add(NoticeCode.LONG_IDS.of("The ids in '" + variable.expression() + "' (" + variable.key()
                        + ") are so long that a number"
                        + " cannot hold all their digits, so different ids may have merged. Save them as text."));
            }
            if (problem != null && needed.test(row)) {
                long place = batch.firstRow() + row;
                refuse(
                        place,
                        "'" + variable.expression() + "' (" + variable.key() + ") " + problem + " on row " + place
                                + " of the data. Mend the value, or leave the row out with data.where"
                                + (count && value > 0 ? "; for weights that are not counts, use data.weights." : "."));
                return;
            }
        }
    }
}
