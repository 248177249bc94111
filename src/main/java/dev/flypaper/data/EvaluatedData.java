package dev.flypaper.data;

import dev.flypaper.column.Batch;
import dev.flypaper.column.ColumnResolver;
import dev.flypaper.data.sql.SqlAnalyzer;
import dev.flypaper.data.sql.SqlEvaluator;
import dev.flypaper.data.sql.SqlSession;
import dev.flypaper.design.RegressorDerivatives;
import dev.flypaper.expression.Expression;
import dev.flypaper.expression.NameResolver;
import dev.flypaper.io.input.DataOptions;
import dev.flypaper.io.input.Input;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.spark.Batches;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.StorageLevels;
import org.jspecify.annotations.Nullable;

/** The values of every expression of some requests, on all the data's rows. */
public final class EvaluatedData implements AutoCloseable {
    private final DataSource source;
    private final SlotIndex slots;
    private final Batches batches;
    private final List<Notice> warnings;
    private final List<Notice> looseMatches;
    private final RegressorDerivatives derivatives;
    private final long bytes;
    private final long[] firstRows;
    private final boolean shared;
    private final Map<ColumnRequest, ColumnRequest> expanded = new HashMap<>();

    /**
     * Evaluates each distinct expression of the requests once, reading only the columns that they use. The values are
     * computed and cached here, so that any fault in them is thrown here, and then nothing stays cached.
     */
    public static EvaluatedData of(DataSource source, List<ColumnRequest> requests) {
        return new EvaluatedData(source, requests);
    }

    private EvaluatedData(DataSource source, List<ColumnRequest> requests) {
        this.source = source;
        Input input = source.input();
        SqlSession session = new SqlSession(source.platform());
        Batches evaluated = null;
        try (SqlEvaluator sql = new SqlEvaluator(session)) {
            NameResolver resolver = new NameResolver(
                    input.fields(), source.options().columns(), new SqlAnalyzer(session), input.hint());
            ProjectionPlan plan = new ProjectionPlan(
                    resolver,
                    requests.stream()
                            .map(request ->
                                    expanded.computeIfAbsent(request, plain -> RegressorExpansion.of(resolver, plain)))
                            .toList());
            List<Expression> used = Expression.inputs(plan.nodes(), Set.of());
            List<String> names = source.columns();
            int[] fields =
                    used.stream().mapToInt(node -> names.indexOf(node.text)).toArray();
            slots = plan.index();
            derivatives = new PointSlopes(resolver, session);
            warnings = warnings(source, fields, plan);
            looseMatches = Stream.concat(looseMatches(source), resolver.looseMatches().stream())
                    .toList();
            Batches read = input.read(fields);
            if (input.rows() * plan.nodes().size() > Batches.MOST_VALUES_HERE) {
                read = read.spread(source.platform().context());
            }
            evaluated = plan.evaluate(sql.prepare(read, used, plan.nodes()));
            if (evaluated instanceof Batches.Spread spread) {
                spread.batches().persist(StorageLevels.MEMORY_AND_DISK);
            }
            batches = evaluated;
            List<long[]> sizes = batches.collect(batch -> new long[] {batch.firstRow(), batch.bytes()});
            firstRows = sizes.stream().mapToLong(size -> size[0]).toArray();
            bytes = sizes.stream().mapToLong(size -> size[1]).sum();
            shared = requests.size() > 1;
        } catch (Throwable e) {
            release(source, evaluated);
            throw e;
        }
    }

    private static List<Notice> warnings(DataSource source, int[] fields, ProjectionPlan plan) {
        Set<Notice> warnings = new LinkedHashSet<>(source.input().warnings());
        List<String> names = source.columns();
        Set<String> seen = new HashSet<>();
        for (String name : names) {
            if (!seen.add(name)) {
                warnings.add(NoticeCode.DUPLICATE_COLUMN.of("The header has a duplicate: '" + name + "' names "
                        + Collections.frequency(names, name) + " columns, which the job does not use."));
            }
        }
        for (int field : fields) {
            warnings.addAll(source.input().fields().get(field).warnings());
        }
        warnings.addAll(plan.warnings());
        return List.copyOf(warnings);
    }

    /** Among the columns that the keys for reading name. */
    private static Stream<Notice> looseMatches(DataSource source) {
        DataOptions options = source.options();
        List<String> columns = source.columns();
        ColumnResolver resolver = new ColumnResolver(columns);
        Map<String, Collection<String>> named = new TreeMap<>(Map.of(
                "data.types",
                options.types().keySet(),
                "data.missing",
                options.missingIn().keySet(),
                "data.codes",
                options.codes()));
        List<Notice> matches = new ArrayList<>();
        named.forEach((key, names) -> {
            for (String name : names) {
                int index = resolver.find(name);
                if (index >= 0 && !columns.get(index).equals(name)) {
                    matches.add(ColumnResolver.looseMatch(key, name, columns.get(index)));
                }
            }
        });
        return matches.stream();
    }

    /** One of the requests, with its interactions expanded, as {@link EstimationSample} needs it. */
    public ColumnRequest expanded(ColumnRequest request) {
        return Objects.requireNonNull(expanded.get(request));
    }

    /** Before any is dropped. */
    public long rows() {
        return source.input().rows();
    }

    /** About how much memory the result of {@link #collect} takes. */
    public long bytes() {
        return bytes;
    }

    /** The first row of each of the {@link #chunks}, in order. */
    public long[] firstRows() {
        return firstRows.clone();
    }

    /** Whether it serves several requests. */
    public boolean isShared() {
        return shared;
    }

    /** Frees the cached values. Any that are asked for later are computed again. */
    public void uncache() {
        if (batches instanceof Batches.Spread spread) {
            spread.batches().unpersist(false);
        }
    }

    /** Of the data as a whole, and of the columns used. */
    public List<Notice> warnings() {
        return warnings;
    }

    /** One for each name in the job that is not spelled exactly as the column that it was matched to. */
    public List<Notice> looseMatches() {
        return looseMatches;
    }

    /** For the driver only, from any thread. */
    public RegressorDerivatives formulas() {
        return derivatives;
    }

    /** All rows as one batch. */
    public EvaluatedBatch collect() {
        return new EvaluatedBatch(slots, Batch.join(batches.collect(batch -> batch)));
    }

    /** The rows in file order, in batches of at most {@link Batch#ROWS}. */
    public JavaRDD<EvaluatedBatch> chunks() {
        SlotIndex carried = slots;
        return batches.spread(source.platform().context()).batches().map(batch -> new EvaluatedBatch(carried, batch));
    }

    @Override
    public void close() {
        release(source, batches);
    }

    private static void release(DataSource source, @Nullable Batches batches) {
        if (source.platform().isRunning()) {
            if (batches instanceof Batches.Spread spread) {
                spread.batches().unpersist(false);
            }
            source.input().release();
        }
    }
}
