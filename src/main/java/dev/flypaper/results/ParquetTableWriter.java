package dev.flypaper.results;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.io.DelegatingPositionOutputStream;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.jspecify.annotations.Nullable;

/**
 * Writes one Parquet file with the library that Spark ships. Spark SQL's own writer would cost a job for each table,
 * and commits by renaming folders. Draws are random bits, so nothing is compressed.
 */
final class ParquetTableWriter extends WriteSupport<@Nullable Object[]> {
    private static final long ROW_GROUP_BYTES = 32L << 20;
    private static final int CACHED_TEXTS = 10_000;

    private final List<ResultTable.Column> columns;
    private final Map<String, Binary> texts = new HashMap<>();
    private @Nullable RecordConsumer consumer;

    private ParquetTableWriter(ResultTable table) {
        columns = table.columns();
    }

    static void write(ResultTable table, FSDataOutputStream out, Consumer<RowSink> rows) throws IOException {
        Builder builder = new Builder(new OpenFile(out), new ParquetTableWriter(table))
                .withConf(new Configuration(false))
                .withRowGroupSize(ROW_GROUP_BYTES);
        table.columns().stream()
                .filter(column -> column.type() == ResultTable.Type.DOUBLE)
                .forEach(column -> builder.withDictionaryEncoding(column.name(), false));
        try (ParquetWriter<@Nullable Object[]> writer = builder.build()) {
            rows.accept(row -> {
                try {
                    writer.write(row);
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            });
        }
    }

    @Override
    @SuppressWarnings("deprecation") // The form that Spark 3.5's Parquet has.
    public WriteContext init(Configuration configuration) {
        List<Type> fields = columns.stream().map(ParquetTableWriter::field).toList();
        return new WriteContext(new MessageType("flypaper", fields), Map.of());
    }

    static Type field(ResultTable.Column column) {
        return switch (column.type()) {
            case TEXT ->
                Types.optional(PrimitiveTypeName.BINARY)
                        .as(LogicalTypeAnnotation.stringType())
                        .named(column.name());
            case INT -> Types.optional(PrimitiveTypeName.INT32).named(column.name());
            case LONG -> Types.optional(PrimitiveTypeName.INT64).named(column.name());
            case DOUBLE -> Types.optional(PrimitiveTypeName.DOUBLE).named(column.name());
        };
    }

    @Override
    public void prepareForWrite(RecordConsumer recordConsumer) {
        consumer = recordConsumer;
    }

    @Override
    public void write(@Nullable Object[] row) {
        RecordConsumer record = Objects.requireNonNull(consumer);
        record.startMessage();
        for (int j = 0; j < row.length; j++) {
            Object value = row[j];
            if (value != null) {
                ResultTable.Column column = columns.get(j);
                record.startField(column.name(), j);
                switch (column.type()) {
                    case TEXT -> record.addBinary(binary((String) value));
                    case INT -> record.addInteger((Integer) value);
                    case LONG -> record.addLong((Long) value);
                    case DOUBLE -> record.addDouble((Double) value);
                }
                record.endField(column.name(), j);
            }
        }
        record.endMessage();
    }

    private Binary binary(String text) {
        if (texts.size() > CACHED_TEXTS) {
            texts.clear();
        }
        return texts.computeIfAbsent(
                text, absent -> Binary.fromConstantByteArray(absent.getBytes(StandardCharsets.UTF_8)));
    }

    private static final class Builder extends ParquetWriter.Builder<@Nullable Object[], Builder> {
        private final ParquetTableWriter support;

        Builder(OutputFile file, ParquetTableWriter support) {
            super(file);
            this.support = support;
        }

        @Override
        protected Builder self() {
            return this;
        }

        @Override
        @SuppressWarnings("deprecation") // As above.
        protected WriteSupport<@Nullable Object[]> getWriteSupport(Configuration configuration) {
            return support;
        }
    }

    /** A stream that its owner opened, and will close. */
    private record OpenFile(FSDataOutputStream out) implements OutputFile {
        @Override
        public PositionOutputStream create(long blockSizeHint) {
            return new DelegatingPositionOutputStream(out) {
                @Override
                public long getPos() {
                    return out.getPos();
                }

                @Override
                public void close() {}
            };
        }

        @Override
        public PositionOutputStream createOrOverwrite(long blockSizeHint) {
            return create(blockSizeHint);
        }

        @Override
        public boolean supportsBlockSize() {
            return false;
        }

        @Override
        public long defaultBlockSize() {
            return 0;
        }
    }
}
