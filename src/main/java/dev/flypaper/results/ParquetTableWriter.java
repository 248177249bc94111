package dev.flypaper.results;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.io.DelegatingPositionOutputStream;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.jspecify.annotations.Nullable;

/**
 * Writes one Parquet file with the library that Spark ships. Spark SQL's own writer would cost a job for each table,
 * and commits by renaming folders. The library's writer of records costs a quick model a seventh of its time, so whole columns
 * are handed to its writer of files instead. Draws are random bits, so nothing is compressed.
 */
final class ParquetTableWriter implements RowSink {
    private static final int ROW_GROUP_ROWS = 1 << 19;
    private static final long ROW_GROUP_TEXT = 16L << 20;
    /** Statistics keep this many bytes of a text. */
    private static final int LONGEST_BOUND = 64;

    private final MessageType schema;
    private final ParquetFileWriter file;
    private ParquetColumnChunk[] chunks;
    private int rows;
    private long text;

    private ParquetTableWriter(ResultTable table, FSDataOutputStream out) throws IOException {
        schema = new MessageType(
                "flypaper",
                table.columns().stream().map(ParquetTableWriter::field).toList());
        file = new ParquetFileWriter(
                new OpenFile(out), schema, ParquetFileWriter.Mode.CREATE, 0, 0, LONGEST_BOUND, LONGEST_BOUND, true);
        chunks = emptyChunks(schema);
    }

    static void write(ResultTable table, FSDataOutputStream out, Consumer<? super ParquetTableWriter> rows)
            throws IOException {
        ParquetTableWriter writer = new ParquetTableWriter(table, out);
        writer.file.start();
        rows.accept(writer);
        writer.endRowGroup();
        writer.file.end(Map.of());
    }

    private static ParquetColumnChunk[] emptyChunks(MessageType schema) {
        return schema.getColumns().stream().map(ParquetColumnChunk::new).toArray(ParquetColumnChunk[]::new);
    }

    @Override
    public void add(@Nullable Object... row) {
        for (int j = 0; j < chunks.length; j++) {
            text += chunks[j].add(row[j], 1);
        }
        count(1);
    }

    /** A row of {@code draws} for each term. An infinite value is kept as that, since it counts in the quantiles. */
    void addDraws(String specification, int replicate, List<String> terms, double[] values) {
        if (values.length > 0) {
            text += chunks[0].add(specification, values.length) + chunks[1].add(replicate, values.length);
            text += chunks[2].addAll(terms);
            chunks[3].addAll(values);
            count(values.length);
        }
    }

    private void count(int added) {
        rows += added;
        if (rows >= ROW_GROUP_ROWS || text > ROW_GROUP_TEXT) {
            try {
                endRowGroup();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    private void endRowGroup() throws IOException {
        if (rows > 0) {
            file.startBlock(rows);
            for (ParquetColumnChunk chunk : chunks) {
                chunk.writeTo(file);
            }
            file.endBlock();
        }
        chunks = emptyChunks(schema);
        rows = 0;
        text = 0;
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
