package dev.flypaper.data;

import dev.flypaper.api.InputException;
import dev.flypaper.column.Column;
import dev.flypaper.column.ColumnType;
import dev.flypaper.message.MessageText;
import dev.flypaper.message.Notice;
import dev.flypaper.model.Variable;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.Blocks;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Schema;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** The rows that one specification keeps, and how to make frames of them. */
public final class EstimationSample implements Serializable {
    private static final long serialVersionUID = 1L;

    private final ColumnRequest request;
    private final Schema schema;
    private final long excluded;
    private final Map<String, Long> dropped = new LinkedHashMap<>();
    private final List<Notice> warnings;

    /** For each level, its code. Built where it is first needed. */
    private transient @Nullable Map<String, Map<String, Integer>> codes;

    private EstimationSample(ColumnRequest request, RowStatistics census) {
        this.request = request;
        excluded = census.excluded;
        census.dropped.entrySet().stream()
                .sorted(Map.Entry.<String, Long>comparingByValue().reversed().thenComparing(Map.Entry.comparingByKey()))
                .forEach(entry -> dropped.put(entry.getKey(), entry.getValue()));
        if (census.fault != null) {
            throw new InputException(census.fault);
        }
        if (census.kept == 0) {
            throw new InputException(noRowsLeft());
        }
        Map<String, List<String>> levels = new HashMap<>();
        Map<String, String> factors = new HashMap<>();
        Set<String> texts = new HashSet<>();
        for (Variable variable : request.needs().variables()) {
            String expression = variable.expression();
            SlotIndex.Entry entry = census.catalog.entry(expression);
            if (RowStatistics.hasLevels(variable, entry)) {
                List<String> sorted = FactorLevels.sorted(variable, census.levels.getOrDefault(expression, Map.of()));
                levels.put(expression, sorted);
                if (entry.type() != ColumnType.NUMBER) {
                    texts.add(expression);
                }
                census.warnings.addAll(FactorLevels.warnings(variable, entry.type(), sorted));
                if (variable.kind() == Variable.Kind.REGRESSOR) {
                    factors.put(expression, Objects.requireNonNull(entry.stem()));
                }
            } else if (census.levels.containsKey(expression) && variable.kind() == Variable.Kind.KEY) {
                List<String> keys =
                        new ArrayList<>(census.levels.get(expression).keySet());
                Collections.sort(keys);
                census.warnings.addAll(FactorLevels.warnings(variable, entry.type(), keys));
            }
        }
        Map<Integer, String> names = columnNames(census.catalog);
        Map<String, List<String>> columns = new HashMap<>();
        for (String regressor : request.needs().differentiated()) {
            columns.put(
                    regressor,
                    census.catalog.entry(regressor).columns().values().stream()
                            .distinct()
                            .map(names::get)
                            .toList());
        }
        schema = new Schema(census.kept, levels, factors, texts, columns);
        warnings = census.warnings.stream()
                .sorted(Comparator.comparing(Notice::text))
                .toList();
    }

    /** Takes one pass. Refuses faults that depend on which rows are kept. */
    public static EstimationSample of(ColumnRequest request, Blocks<EvaluatedBatch> chunks) {
        return new EstimationSample(
                request, chunks.reduce(chunk -> new RowStatistics(request, chunk), RowStatistics::merge));
    }

    public Schema schema() {
        return schema;
    }

    /** The rows for which {@code where} is false. */
    public long excluded() {
        return excluded;
    }

    /** The other rows left out, by cause, most frequent first. A cause is a clause, such as "age is missing". */
    public Map<String, Long> dropped() {
        return Collections.unmodifiableMap(dropped);
    }

    public List<Notice> warnings() {
        return warnings;
    }

    /** The chunk's rows that are kept, of which there may be none. When all are kept, it shares the chunk's arrays. */
    public ModelFrame frame(EvaluatedBatch chunk) {
        int[] rows = new RowFilter(request, chunk).rows;
        Map<Integer, double[]> gathered = new HashMap<>();
        IntFunction<double[]> kept = slot -> gathered.computeIfAbsent(
                slot, unused -> gather(chunk.column(slot).numbers(), rows));
        Map<String, double[]> numbers = new HashMap<>();
        Map<String, int[]> coded = new HashMap<>();
        Map<String, long[]> keys = new HashMap<>();
        for (Variable variable : request.needs().variables()) {
            String expression = variable.expression();
            SlotIndex.Entry entry = chunk.catalog.entry(expression);
            Column column = chunk.column(entry.slot());
            if (RowStatistics.hasLevels(variable, entry)) {
                Map<String, Integer> code = Objects.requireNonNull(codes().get(expression));
                coded.put(
                        expression,
                        Arrays.stream(rows)
                                .map(i -> code.getOrDefault(column.label(i), -1))
                                .toArray());
            } else if (variable.kind() == Variable.Kind.KEY) {
                keys.put(
                        expression,
                        Arrays.stream(rows)
                                .mapToLong(i -> RandomStream.key(Objects.requireNonNullElse(column.label(i), "")))
                                .toArray());
            } else {
                numbers.put(expression, kept.apply(entry.slot()));
            }
        }
        Map<ModelFrame.Slope, double[]> slopes = new HashMap<>();
        columnNames(chunk.catalog).forEach((slot, name) -> {
            numbers.put(name, kept.apply(slot));
            for (String regressor : request.needs().differentiated()) {
                Integer slope = chunk.catalog
                        .slopes()
                        .get(new SlotIndex.Slope(chunk.catalog.entry(regressor).slot(), slot));
                if (slope != null) {
                    slopes.put(new ModelFrame.Slope(regressor, name), finite(kept.apply(slope)));
                }
            }
        });
        long[] rowNumbers =
                Arrays.stream(rows).mapToLong(i -> chunk.firstRow() + i).toArray();
        return new ModelFrame(schema, rowNumbers, numbers, coded, keys, slopes);
    }

    /** The columns that differentiated regressors name, by slot, each in the first spelling that the request uses. */
    private Map<Integer, String> columnNames(SlotIndex catalog) {
        Map<Integer, String> names = new LinkedHashMap<>();
        for (String regressor : request.needs().differentiated()) {
            catalog.entry(regressor).columns().forEach((name, slot) -> names.putIfAbsent(slot, name));
        }
        return names;
    }

    private synchronized Map<String, Map<String, Integer>> codes() {
        if (codes == null) {
            Map<String, Map<String, Integer>> all = new HashMap<>();
            schema.levels().forEach((expression, levels) -> {
                Map<String, Integer> code = new HashMap<>();
                levels.forEach(level -> code.put(level, code.size()));
                all.put(expression, code);
            });
            codes = all;
        }
        return codes;
    }

    private String noRowsLeft() {
        List<String> causes = new ArrayList<>();
        if (excluded > 0) {
            causes.add("data.where (" + request.where() + ") is false on " + MessageText.count(excluded, "row"));
        }
        dropped.forEach((cause, count) -> causes.add(cause + " on " + MessageText.count(count, "row")));
        return "There are no rows left: " + String.join("; ", causes) + ".";
    }

    private static double[] gather(double[] values, int[] rows) {
        if (rows.length == values.length) {
            return values;
        }
        double[] kept = new double[rows.length];
        for (int i = 0; i < kept.length; i++) {
            kept[i] = values[rows[i]];
        }
        return kept;
    }

    /** An infinite slope, as of sqrt(x) at 0, is no derivative. */
    private static double[] finite(double[] slopes) {
        return Arrays.stream(slopes).noneMatch(Double::isInfinite)
                ? slopes
                : Arrays.stream(slopes)
                        .map(slope -> Double.isFinite(slope) ? slope : Double.NaN)
                        .toArray();
    }
}
