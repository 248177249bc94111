package dev.flypaper.data;

import dev.flypaper.column.Batch;
import dev.flypaper.column.Column;
import dev.flypaper.design.RegressorDerivatives;
import dev.flypaper.expression.Expression;
import dev.flypaper.expression.NameResolver;
import dev.flypaper.expression.SparkSql;
import dev.flypaper.expression.SqlStagePlanner;
import dev.flypaper.io.input.Input;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.spark.Batches;
import dev.flypaper.spark.SparkProvider;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.StorageLevels;

/** The values of every expression of some requests, on all the data's rows. */
public final class EvaluatedData implements AutoCloseable {
    private final SparkProvider platform;
    private final SlotIndex catalog;
    private final Batches batches;
    private final List<Notice> warnings;
    private final RegressorDerivatives formulas;
    private final Runnable release;
    private final long rows;
    private final long bytes;

    /** Evaluates each distinct expression of the requests once, reading only the columns that they use. */
    public static EvaluatedData of(DataSource source, List<ColumnRequest> requests) {
        SparkProvider platform = source.platform();
        Input input = source.input();
        SparkSql sql = new SparkSql(platform);
        NameResolver scope = new NameResolver(input.fields(), source.options().columns(), sql, input.hint());
        ProjectionPlan plan = new ProjectionPlan(scope, requests);
        List<Expression> used = SqlStagePlanner.inputs(plan.nodes(), Set.of());
        List<String> columns = source.columns();
        int[] fields =
                used.stream().mapToInt(node -> columns.indexOf(node.name())).toArray();
        Set<Notice> warnings = new LinkedHashSet<>(input.warnings());
        columns.stream()
                .collect(Collectors.groupingBy(name -> name, LinkedHashMap::new, Collectors.counting()))
                .forEach((name, count) -> {
                    if (count > 1) {
                        warnings.add(NoticeCode.DUPLICATE_COLUMN.of("The header has a duplicate: '" + name + "' names "
                                + count + " columns, which the job does not use."));
                    }
                });
        Arrays.stream(fields)
                .forEach(field -> warnings.addAll(input.fields().get(field).warnings()));
        warnings.addAll(plan.warnings());
        try {
            Batches read = input.read(fields);
            if (input.rows() * plan.nodes().size() > Batches.MOST_VALUES_HERE) {
                read = read.spread(platform.context());
            }
            Batches batches = plan.evaluate(new SqlStagePlanner(read, used).prepare(plan.nodes(), sql));
            return new EvaluatedData(
                    platform,
                    plan.catalog(),
                    batches,
                    List.copyOf(warnings),
                    new PointSlopes(scope, sql),
                    input::release);
        } finally {
            sql.release();
        }
    }

    /** Computes and caches the batches, so that any fault in them is thrown here. */
    EvaluatedData(
            SparkProvider platform,
            SlotIndex catalog,
            Batches batches,
            List<Notice> warnings,
            RegressorDerivatives formulas,
            Runnable release) {
        this.platform = platform;
        this.catalog = catalog;
        this.batches = batches;
        this.warnings = warnings;
        this.formulas = formulas;
        this.release = release;
        if (batches instanceof Batches.Spread spread) {
            spread.batches().persist(StorageLevels.MEMORY_AND_DISK);
        }
        List<long[]> sizes;
        try {
            sizes = batches.collect(batch -> new long[] {
                batch.size(), batch.columns().stream().mapToLong(Column::bytes).sum()
            });
        } catch (RuntimeException e) {
            close();
            throw e;
        }
        rows = sizes.stream().mapToLong(size -> size[0]).sum();
        bytes = sizes.stream().mapToLong(size -> size[1]).sum();
    }

    /** Before any is dropped. */
    public long rows() {
        return rows;
    }

    /** About how much memory the result of {@link #collect} takes. */
    public long bytes() {
        return bytes;
    }

    /** Of the data as a whole, and of the columns used. */
    public List<Notice> warnings() {
        return warnings;
    }

    /** For the driver only, from any thread. */
    public RegressorDerivatives formulas() {
        return formulas;
    }

    /** All rows as one chunk. */
    public EvaluatedBatch collect() {
        return new EvaluatedBatch(catalog, Batch.join(batches.collect(batch -> batch)));
    }

    /** The rows in file order, in chunks of at most {@link Batch#ROWS}. */
    public JavaRDD<EvaluatedBatch> chunks() {
        SlotIndex carried = catalog;
        return batches.spread(platform.context()).batches().map(batch -> new EvaluatedBatch(carried, batch));
    }

    @Override
    public void close() {
        if (platform.isRunning()) {
            if (batches instanceof Batches.Spread spread) {
                spread.batches().unpersist(false);
            }
            release.run();
        }
    }
}
