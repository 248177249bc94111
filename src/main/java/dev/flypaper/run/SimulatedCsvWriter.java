package dev.flypaper.run;

import dev.flypaper.data.DataSource;
import dev.flypaper.inference.resampling.SamplingDesign;
import dev.flypaper.job.Specification;
import dev.flypaper.model.OutcomeSimulator;
import dev.flypaper.model.Variable;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.results.Csv;
import dev.flypaper.sample.ModelFrame;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The data's own cells, with a column replaced or added for each variable that the model draws. */
final class SimulatedCsvWriter {
    private static final int ROWS_AT_ONCE = 100_000;

    private final Specification specification;
    private final List<String> header;
    private final List<@Nullable String[]> cells;
    private final ModelFrame sample;
    private final OutcomeSimulator simulator;
    private final Csv csv;
    private final RandomStream random;
    private final Set<String> warnings = new LinkedHashSet<>();

    SimulatedCsvWriter(
            Specification specification, DataSource source, ModelFrame sample, OutcomeSimulator simulator, Csv csv) {
        header = new ArrayList<>(source.columns());
        cells = source.cells();
        this.specification = specification;
        random = new RandomStream(RandomStream.key(specification.bootstrap().seed(), 0));
        this.sample = sample;
        this.simulator = simulator;
        this.csv = csv;
    }

    /** Writes whole copies of the sample, and then a random subset of it for what remains. Returns any warnings. */
    Set<String> fill(long count) {
        int size = sample.size();
        int[] last = subset((int) (count % size));
        long whole = count - last.length;
        for (long from = 0; from < count; from += ROWS_AT_ONCE) {
            int[] rows = LongStream.range(from, Math.min(count, from + ROWS_AT_ONCE))
                    .mapToInt(k -> k < whole ? (int) (k % size) : last[(int) (k - whole)])
                    .toArray();
            add(sample.select(rows), from == 0);
        }
        return warnings;
    }

    /** Knuth's selection sampling, which keeps the order. */
    private int[] subset(int count) {
        int[] rows = new int[count];
        for (int row = 0, taken = 0; taken < count; row++) {
            if (random.nextInt(sample.size() - row) < count - taken) {
                rows[taken++] = row;
            }
        }
        return rows;
    }

    private void add(ModelFrame rows, boolean first) {
        Map<String, IntFunction<Object>> drawn = drawnColumns(rows, simulator.simulate(rows, random));
        if (first) {
            drawn.keySet().stream().filter(name -> !header.contains(name)).forEach(header::add);
            csv.add(header.toArray());
        }
        for (int i = 0; i < rows.size(); i++) {
            @Nullable
            Object[] line = Arrays.copyOf(cells.get((int) rows.rowNumbers()[i] - 1), header.size(), Object[].class);
            for (Map.Entry<String, IntFunction<Object>> column : drawn.entrySet()) {
                line[header.indexOf(column.getKey())] = column.getValue().apply(i);
            }
            csv.add(line);
        }
    }

    /** A frame shares every array that a simulation leaves alone. Each row is one individual, so its count is 1. */
    private Map<String, IntFunction<Object>> drawnColumns(ModelFrame before, ModelFrame after) {
        Map<String, IntFunction<Object>> drawn = new TreeMap<>();
        after.numbers().forEach((name, values) -> {
            if (values != before.numbers().get(name)) {
                drawn.put(column(name), row -> values[row]);
            }
        });
        after.codes().forEach((name, codes) -> {
            if (codes != before.codes().get(name)) {
                drawn.put(column(name), row -> after.schema().levels(name).get(codes[row]));
            }
        });
        SamplingDesign sampling = specification.sampling();
        Variable counts = sampling.counts();
        for (Variable role : sampling.variables()) {
            if (drawn.keySet().stream().anyMatch(name -> mentions(role.expression(), name))) {
                warnings.add(role.key()
                        + " uses a column that now holds drawn values. To keep the old ones, copy that column first.");
            }
        }
        if (counts != null && isUsedElsewhere(counts)) {
            warnings.add(
                    "Each row written is one individual, but '" + counts.expression()
                            + "' is not set to 1, because the job has another use for it. Remove data.counts to read the file.");
        } else if (counts != null) {
            drawn.put(column(counts.expression()), row -> 1);
        }
        return drawn;
    }

    private boolean isUsedElsewhere(Variable counts) {
        Stream<String> variables = specification.needs().variables().stream()
                .filter(other -> !other.equals(counts))
                .map(Variable::expression);
        return Stream.of(variables, specification.where().stream(), specification.data().columns().values().stream())
                .flatMap(expressions -> expressions)
                .anyMatch(expression -> mentions(expression, counts.expression()));
    }

    /** Whether an expression may name a column, in any of the spellings that match it loosely. */
    private static boolean mentions(String expression, String column) {
        String name = Stream.of(column.split("[^\\p{L}\\p{N}]+", -1))
                .filter(word -> !word.isEmpty())
                .collect(Collectors.joining("[^\\p{L}\\p{N}]*"));
        return Pattern.compile("(?iU)(?<!\\w)" + name + "(?!\\w)")
                .matcher(expression)
                .find();
    }

    /** The header that a job's name for a column stands for, or else that name. */
    private String column(String name) {
        return header.contains(name)
                ? name
                : header.stream().filter(name::equalsIgnoreCase).findFirst().orElse(name);
    }
}
