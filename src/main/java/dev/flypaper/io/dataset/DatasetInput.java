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
import java.math.BigDecimal;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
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
public final class DatasetInput implements Input {
    private final List<Field> fields;
    private final JavaRDD<Batch> snapshot;

    /** How many rows come before each partition, and then how many there are in all. */
    private final long[] offsets;

    public DatasetInput(Dataset<Row> dataset) {
        List<Field> columns = Arrays.stream(dataset.schema().fields())
                .map(DatasetInput::field)
                .toList();
        fields = columns;
        snapshot =
                dataset.javaRDD().mapPartitions(rows -> batches(rows, columns)).persist(StorageLevels.MEMORY_AND_DISK);
        List<Long> counts = snapshot.mapPartitions(batches -> {
                    long count = 0;
                    while (batches.hasNext()) {
                        count += batches.next().size();
                    }
                    return List.of(count).iterator();
                })
                .collect();
        offsets = new long[counts.size() + 1];
        for (int i = 0; i < counts.size(); i++) {
            offsets[i + 1] = offsets[i] + counts.get(i);
        }
    }

    @Override
    public List<Field> fields() {
        return fields;
    }

    @Override
    public long[] rowsByFile() {
        return IntStream.range(1, offsets.length)
                .mapToLong(i -> offsets[i] - offsets[i - 1])
                .toArray();
    }

    @Override
    public List<String> notes() {
        return List.of("A Dataset in " + MessageText.count(offsets.length - 1, "partition") + ".");
    }

    @Override
    public void release() {
        snapshot.unpersist(false);
    }

    @Override
    public Batches read(int[] wanted) {
        long[] before = offsets;
        return new Batches.Spread(snapshot.mapPartitionsWithIndex(
                (partition, batches) -> Batches.lazily(
                        batches,
                        batch -> new Batch(
                                before[partition] + batch.firstRow(),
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
