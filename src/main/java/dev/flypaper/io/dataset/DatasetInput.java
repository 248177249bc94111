package dev.flypaper.io.dataset;

import dev.flypaper.column.Batch;
import dev.flypaper.column.Column;
import dev.flypaper.column.ColumnBuilder;
import dev.flypaper.column.ColumnType;
import dev.flypaper.column.Field;
import dev.flypaper.column.Labels;
import dev.flypaper.io.input.Input;
import dev.flypaper.message.MessageText;
import dev.flypaper.spark.Batches;
import dev.flypaper.spark.SparkTaskRunner;
import java.math.BigDecimal;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.StorageLevels;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * A caller's Dataset. Its session evaluates it once, with its own settings, and the result is cached, so that rows keep
 * their numbers even when the query does not fix their order.
 */
public final class DatasetInput {
    private DatasetInput() {}

    public static Input open(Dataset<Row> dataset) {
        List<Field> fields = Arrays.stream(dataset.schema().fields())
                .map(DatasetInput::field)
                .toList();
        JavaRDD<Batch> snapshot =
                dataset.javaRDD().mapPartitions(rows -> batches(rows, fields)).persist(StorageLevels.MEMORY_AND_DISK);
        long[] counts = new long[snapshot.getNumPartitions()];
        SparkTaskRunner.collect(snapshot, batch -> new int[] {TaskContext.getPartitionId(), batch.size()})
                .forEach(size -> counts[size[0]] += size[1]);
        List<String> notes = List.of("A Dataset in " + MessageText.count(counts.length, "partition") + ".");
        return new Input(
                fields,
                counts,
                notes,
                List.of(),
                "",
                wanted -> read(snapshot, counts, wanted),
                () -> snapshot.unpersist(false));
    }

    private static Batches read(JavaRDD<Batch> snapshot, long[] counts, int[] wanted) {
        return new Batches.Spread(snapshot.mapPartitionsWithIndex(
                (partition, batches) -> Batches.lazily(
                        batches,
                        batch -> new Batch(
                                Arrays.stream(counts, 0, partition).sum() + batch.firstRow(),
                                batch.size(),
                                Arrays.stream(wanted)
                                        .mapToObj(batch.columns()::get)
                                        .toList())),
                true));
    }

    private static Field field(StructField field) {
        DataType type = field.dataType();
        String name = type.typeName();
        if (type instanceof NumericType || type instanceof BooleanType || name.equals("void")) {
            return Field.of(field.name(), ColumnType.NUMBER);
        }
        if (name.matches("date|timestamp.*")) {
            return Field.of(field.name(), name.equals("date") ? ColumnType.DATE : ColumnType.TIMESTAMP);
        }
        return name.matches("(string|char|varchar).*")
                ? Field.of(field.name(), ColumnType.TEXT)
                : Field.nested(field.name(), name + " values");
    }

    /** Rows are numbered within the partition. */
    private static Iterator<Batch> batches(Iterator<Row> rows, List<Field> fields) {
        return new Iterator<>() {
            private long firstRow = 1;

            @Override
            public boolean hasNext() {
                return rows.hasNext();
            }

            @Override
            public Batch next() {
                List<Row> held = new ArrayList<>();
                while (held.size() < Batch.ROWS && rows.hasNext()) {
                    held.add(rows.next());
                }
                List<Column> columns = new ArrayList<>();
                for (int j = 0; j < fields.size(); j++) {
                    ColumnBuilder builder = new ColumnBuilder(fields.get(j).type(), held.size());
                    for (int i = 0; fields.get(j).fault() == null && i < held.size(); i++) {
                        store(builder, i, held.get(i).get(j));
                    }
                    columns.add(builder.build());
                }
                firstRow += held.size();
                return new Batch(firstRow - held.size(), held.size(), columns);
            }
        };
    }

    private static void store(ColumnBuilder builder, int row, @Nullable Object value) {
        if (value instanceof Long whole) {
            builder.whole(row, whole);
        } else if (value instanceof Float single) {
            builder.single(row, single);
        } else if (value instanceof BigDecimal decimal) {
            builder.decimal(row, decimal);
        } else if (value instanceof Number number) {
            builder.number(row, number.doubleValue());
        } else if (value instanceof Boolean truth) {
            builder.number(row, truth ? 1 : 0);
        } else if (value instanceof Timestamp time) {
            store(builder, row, time.toInstant());
        } else if (value instanceof Instant time) {
            store(builder, row, LocalDateTime.ofInstant(time, ZoneOffset.UTC));
        } else if (value != null) {
            builder.text(row, value instanceof LocalDateTime time ? Labels.of(time) : value.toString());
        }
    }
}
