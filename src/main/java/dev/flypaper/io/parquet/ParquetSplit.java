package dev.flypaper.io.parquet;

import dev.flypaper.column.ColumnBuilder;
import dev.flypaper.column.Field;
import dev.flypaper.io.input.DataFile;
import dev.flypaper.io.input.InputSplit;
import java.io.EOFException;
import java.io.IOException;
import java.io.Reader;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.schema.MessageType;

/**
 * Consecutive row groups of a Parquet file.
 *
 * @param places where the file holds each column
 */
record ParquetSplit(DataFile file, int firstGroup, long rows, int[] places, List<Field> fields) implements InputSplit {
    static ParquetFileReader openFile(DataFile file) throws IOException {
        Configuration hadoop = file.stored().storage().configuration();
        return ParquetFileReader.open(
                new ParquetBytes(file),
                HadoopReadOptions.builder(hadoop)
                        .usePageChecksumVerification(true)
                        .build());
    }

    @Override
    public Reader open(int[] wanted) throws IOException {
        return new Groups(openFile(file), wanted);
    }

    private final class Groups implements Reader {
        private final ParquetFileReader reader;
        private final int[] wanted;
        private final MessageType projection;
        private final Map<Integer, ParquetColumn> stored = new LinkedHashMap<>();
        private final Map<Integer, ColumnReader> readers = new HashMap<>();
        private int group = firstGroup;
        private long left;

        Groups(ParquetFileReader reader, int[] wanted) {
            this.reader = reader;
            this.wanted = wanted;
            MessageType schema = reader.getFileMetaData().getSchema();
            for (int field : wanted) {
                if (fields.get(field).fault() == null) {
                    stored.put(field, ParquetColumn.of(schema.getType(places[field])));
                }
            }
            projection = new MessageType(
                    schema.getName(),
                    stored.keySet().stream()
                            .map(field -> schema.getType(places[field]))
                            .toList());
            reader.setRequestedSchema(projection);
        }

        @Override
        public void next(int size, List<ColumnBuilder> builders) throws IOException {
            for (int from = 0; from < size; ) {
                while (left == 0) {
                    nextGroup();
                }
                int to = from + (int) Math.min(left, size - from);
                for (int j = 0; j < wanted.length; j++) {
                    fill(wanted[j], builders.get(j), from, to);
                }
                left -= to - from;
                from = to;
            }
        }

        private void fill(int field, ColumnBuilder builder, int from, int to) {
            ColumnReader values = readers.get(field);
            if (values != null) {
                ParquetColumn.Decoder decoder = Objects.requireNonNull(
                        Objects.requireNonNull(stored.get(field)).decoder());
                int present = values.getDescriptor().getMaxDefinitionLevel();
                for (int i = from; i < to; i++) {
                    if (values.getCurrentDefinitionLevel() == present) {
                        decoder.store(values, builder, i);
                    }
                    values.consume();
                }
            }
        }

        private void nextGroup() throws IOException {
            if (group >= reader.getRowGroups().size()) {
                throw new EOFException();
            }
            left = reader.getRowGroups().get(group++).getRowCount();
            if (left > 0 && !stored.isEmpty()) {
                PageReadStore pages = reader.readRowGroup(group - 1);
                ColumnReadStoreImpl store = new ColumnReadStoreImpl(
                        pages,
                        new GroupRecordConverter(projection).getRootConverter(),
                        projection,
                        reader.getFileMetaData().getCreatedBy());
                int index = 0;
                for (int field : stored.keySet()) {
                    readers.put(
                            field, store.getColumnReader(projection.getColumns().get(index++)));
                }
            }
        }

        @Override
        public void close() throws IOException {
            reader.close();
        }
    }
}
