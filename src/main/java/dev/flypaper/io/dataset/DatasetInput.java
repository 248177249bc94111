package dev.flypaper.io.dataset;

import dev.flypaper.column.Batch;
import dev.flypaper.column.Column;
import dev.flypaper.column.ColumnBuilder;
import dev.flypaper.column.ColumnType;
import dev.flypaper.column.Field;
import dev.flypaper.column.Labels;
import dev.flypaper.io.input.DataFiles;
import dev.flypaper.io.input.Input;
import dev.flypaper.message.MessageText;
import java.math.BigDecimal;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/** Turns the rows of a Spark Dataset into batches of numbers and text. */
public final class DatasetInput {
    private DatasetInput() {}

    /** A caller's Dataset, which its own session evaluates with its own settings. */
    public static Input open(Dataset<Row> dataset) {
        List<Field> fields = fields(dataset);
        JavaRDD<Batch> batches =
                batches(dataset, fields, IntStream.range(0, fields.size()).toArray());
        int partitions = batches.getNumPartitions();
        return Snapshot.take(
                batches,
                fields,
                partitions,
                partition -> partition,
                "A Dataset in " + MessageText.count(partitions, "partition") + ".");
    }

    /** A session for reading files, in which the caller's settings cannot skip a file or merge two columns. */
    static SparkSession session(DataFiles data) {
        SparkSession session = data.runner().tasks().platform().spark().newSession();
        session.conf().set("spark.sql.caseSensitive", "true");
        session.conf().set("spark.sql.files.ignoreCorruptFiles", "false");
        session.conf().set("spark.sql.files.ignoreMissingFiles", "false");
        session.conf().set("spark.sql.datetime.java8API.enabled", "true");
        return session;
    }

    static List<Field> fields(Dataset<Row> dataset) {
        return Arrays.stream(dataset.schema().fields()).map(DatasetInput::field).toList();
    }

    /** The fields' values, from these places in each row. */
    static JavaRDD<Batch> batches(Dataset<Row> dataset, List<Field> fields, int[] places) {
        return dataset.javaRDD().mapPartitions(rows -> batches(rows, fields, places));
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
        return name.matches("(string|char|varchar|time).*")
                ? Field.of(field.name(), ColumnType.TEXT)
                : Field.nested(field.name(), name + " values");
    }

    /** Rows are numbered within the partition. */
    private static Iterator<Batch> batches(Iterator<Row> rows, List<Field> fields, int[] places) {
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
                        Object value = held.get(i).get(places[j]);
                        store(
                                builder,
                                i,
                                value instanceof String text && fields.get(j).type() == ColumnType.NUMBER
                                        ? JsonLinesInput.number(text)
                                        : value);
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
        } else if (value instanceof LocalTime time) {
            builder.text(row, DateTimeFormatter.ISO_LOCAL_TIME.format(time));
        } else if (value != null) {
            builder.text(row, value instanceof LocalDateTime time ? Labels.of(time) : value.toString());
        }
    }
}
