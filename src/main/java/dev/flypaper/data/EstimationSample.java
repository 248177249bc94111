package dev.flypaper.data;

import dev.flypaper.api.InputException;
import dev.flypaper.column.Column;
import dev.flypaper.message.MessageText;
import dev.flypaper.message.Notice;
import dev.flypaper.model.Variable;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.Blocks;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Schema;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rows that one specification keeps, and how to make frames of them. */
public final class EstimationSample implements Serializable {
    private final ColumnRequest request;
    private final Schema schema;
    private final Map<String, Long> excluded;
    /** For each factor with counterfactuals, the number behind each level. */
    private final Map<String, Map<String, Double>> levelValues = new HashMap<>();

    private final Map<String, Long> dropped = new LinkedHashMap<>();
    private final List<Notice> warnings;

    /** For each level, its code. Built where it is first needed. */
    private transient @Nullable Map<String, Map<String, Integer>> codes;

    private EstimationSample(ColumnRequest request, RowStatistics statistics) {
        this.request = request;
        excluded = statistics.excluded;
        statistics.dropped.entrySet().stream()
                .sorted(Map.Entry.<String, Long>comparingByValue().reversed().thenComparing(Map.Entry.comparingByKey()))
                .forEach(entry -> dropped.put(entry.getKey(), entry.getValue()));
        if (statistics.fault != null) {
            throw new InputException(statistics.fault);
        }
        if (statistics.kept == 0) {
            throw new InputException(noRowsLeft());
        }
        Map<String, List<String>> levels = new HashMap<>();
        Map<String, String> factors = new HashMap<>();
        Set<String> texts = new HashSet<>();
        for (Variable variable : request.needs().variables()) {
            String expression = variable.expression();
            SlotIndex.Entry entry = statistics.slots.entry(expression);
            if (variable.kind() == Variable.Kind.REGRESSOR
                    && request.needs().absorbable().contains(expression)
                    && entry.stem() != null
                    && statistics.levels.getOrDefault(expression, Map.of()).size() > RowStatistics.MOST_FACTOR_LEVELS) {
                factors.put(expression, entry.stem());
            } else if (RowStatistics.hasLevels(variable, entry)) {
                List<String> sorted =
                        FactorLevels.sorted(variable, statistics.levels.getOrDefault(expression, Map.of()));
                levels.put(expression, sorted);
                if (!entry.type().isNumeric()) {
                    texts.add(expression);
                }
                statistics.warnings.addAll(FactorLevels.warnings(variable, entry.type(), sorted));
                if (variable.kind() == Variable.Kind.REGRESSOR) {
                    factors.put(expression, Objects.requireNonNull(entry.stem()));
                }
            } else if (statistics.levels.containsKey(expression) && variable.kind() == Variable.Kind.KEY) {
                List<String> keys = List.copyOf(
                        new TreeSet<>(statistics.levels.get(expression).keySet()));
                statistics.warnings.addAll(FactorLevels.warnings(variable, entry.type(), keys));
            }
        }
        factors.forEach((expression, factor) -> Optional.ofNullable(
                        request.needs().bases().get(factor))
                .ifPresent(base -> levels.computeIfPresent(
                        expression, (unused, sorted) -> FactorLevels.withBase(factor, base, sorted))));
        Map<Integer, String> names = columnNames(statistics.slots);
        Map<String, List<String>> columns = new HashMap<>();
        for (String regressor : request.needs().differentiated()) {
            Collection<Integer> slots =
                    statistics.slots.entry(regressor).columns().values();
            columns.put(regressor, slots.stream().distinct().map(names::get).toList());
        }
        schema = new Schema(statistics.kept, levels, factors, texts, columns, request.entries());
        request.counterfactuals()
                .forEach(each ->
                        levelValues.put(each.factor(), statistics.levels.getOrDefault(each.factor(), Map.of())));
        warnings = statistics.warnings.stream()
                .sorted(Comparator.comparing(Notice::text))
                .toList();
    }

    private EstimationSample(EstimationSample whole, Set<String> omitted) {
        request = whole.request;
        schema = whole.schema.omitting(omitted);
        excluded = whole.excluded;
        warnings = whole.warnings;
        dropped.putAll(whole.dropped);
        levelValues.putAll(whole.levelValues);
    }

    /** The same rows, with these columns of the design left out. */
    public EstimationSample omitting(Set<String> columns) {
        return new EstimationSample(this, columns);
    }

    /** Takes one pass. Refuses faults that depend on which rows are kept. */
    public static EstimationSample of(ColumnRequest request, Blocks<EvaluatedBatch> batches) {
        return new EstimationSample(
                request, batches.reduce(batch -> new RowStatistics(request, batch), RowStatistics::merge));
    }

    public Schema schema() {
        return schema;
    }

    /** How many rows fail each condition, by its key. */
    public Map<String, Long> excluded() {
        return excluded;
    }

    /** The other rows left out, by cause, most frequent first. A cause is a clause, such as "age is missing". */
    public Map<String, Long> dropped() {
        return Collections.unmodifiableMap(dropped);
    }

    public List<Notice> warnings() {
        return warnings;
    }

    /** The batch's rows that are kept, of which there may be none. When all are kept, it shares the batch's arrays. */
    public ModelFrame frame(EvaluatedBatch batch) {
        int[] rows = new RowFilter(request, batch).rows;
        Map<Integer, double[]> gathered = new HashMap<>();
        IntFunction<double[]> kept = slot -> gathered.computeIfAbsent(
                slot, unused -> gather(batch.column(slot).numbers(), rows));
        Map<String, double[]> numbers = new HashMap<>();
        Map<String, int[]> coded = new HashMap<>();
        Map<String, long[]> keys = new HashMap<>();
        for (Variable variable : request.needs().variables()) {
            String expression = variable.expression();
            SlotIndex.Entry entry = batch.slots().entry(expression);
            Column column = batch.column(entry.slot());
            boolean tooWide = variable.kind() == Variable.Kind.REGRESSOR && schema.isTooWide(expression);
            if (!tooWide && RowStatistics.hasLevels(variable, entry)) {
                Map<String, Integer> code = codes(expression);
                coded.put(expression, column.codes(rows, label -> code.getOrDefault(label, -1)));
            } else if (tooWide || variable.kind() == Variable.Kind.KEY) {
                Stream<String> labels = Arrays.stream(rows).mapToObj(i -> Objects.toString(column.label(i), ""));
                keys.put(expression, labels.mapToLong(RandomStream::key).toArray());
            } else {
                numbers.put(expression, kept.apply(entry.slot()));
            }
        }
        Map<ModelFrame.Slope, double[]> slopes = new HashMap<>();
        columnNames(batch.slots()).forEach((slot, name) -> {
            numbers.put(name, kept.apply(slot));
            for (String regressor : request.needs().differentiated()) {
                Integer slope = batch.slots().entry(regressor).slopes().get(slot);
                if (slope != null) {
                    slopes.put(new ModelFrame.Slope(regressor, name), kept.apply(slope));
                }
            }
        });
        long[] rowNumbers =
                Arrays.stream(rows).mapToLong(i -> batch.firstRow() + i).toArray();
        return new ModelFrame(schema, rowNumbers, numbers, coded, keys, slopes, counterfactuals(batch, rows));
    }

    private Map<ModelFrame.Level, Map<String, double[]>> counterfactuals(EvaluatedBatch batch, int[] rows) {
        Map<ModelFrame.Level, Map<String, double[]>> all = new HashMap<>();
        for (Counterfactual each : request.counterfactuals()) {
            Objects.requireNonNull(levelValues.get(each.factor()))
                    .forEach((level, number) -> all.computeIfAbsent(
                                    new ModelFrame.Level(
                                            each.factor(),
                                            schema.levels(each.factor()).indexOf(level)),
                                    absent -> new HashMap<>())
                            .put(
                                    each.regressor(),
                                    each.at(batch, level, number)
                                            .map(column -> valuesOrCodes(each.regressor(), column, rows))
                                            .orElseGet(() -> Matrices.filled(rows.length, Double.NaN))));
        }
        return all;
    }

    /** NaN for a level that the sample lacks. */
    private double[] valuesOrCodes(String regressor, Column column, int[] rows) {
        if (!schema.factors().containsKey(regressor)) {
            return gather(column.numbers(), rows);
        }
        Map<String, Integer> code = codes(regressor);
        return Arrays.stream(rows)
                .mapToObj(row -> code.get(column.label(row)))
                .mapToDouble(found -> found == null ? Double.NaN : found)
                .toArray();
    }

    /** The columns that differentiated regressors name, by slot, each in the first spelling that the request uses. */
    private Map<Integer, String> columnNames(SlotIndex slots) {
        Map<Integer, String> names = new LinkedHashMap<>();
        for (String regressor : request.needs().differentiated()) {
            slots.entry(regressor).columns().forEach((name, slot) -> names.putIfAbsent(slot, name));
        }
        return names;
    }

    private synchronized Map<String, Integer> codes(String expression) {
        codes = codes == null ? new HashMap<>() : codes;
        return codes.computeIfAbsent(expression, unused -> {
            Map<String, Integer> code = new HashMap<>();
            schema.levels(expression).forEach(level -> code.put(level, code.size()));
            return code;
        });
    }

    private String noRowsLeft() {
        List<String> causes = new ArrayList<>();
        request.conditions().forEach((key, condition) -> {
            long count = excluded.getOrDefault(key, 0L);
            if (count > 0) {
                causes.add(key + " (" + condition + ") is false on " + MessageText.count(count, "row"));
            }
        });
        dropped.forEach((cause, count) -> causes.add(cause + " on " + MessageText.count(count, "row")));
        return "There are no rows left: " + String.join("; ", causes) + ".";
    }

    private static double[] gather(double[] values, int[] rows) {
        return rows.length == values.length ? values : Matrices.select(values, rows);
    }
}
