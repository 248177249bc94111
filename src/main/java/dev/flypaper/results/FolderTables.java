package dev.flypaper.results;

import dev.flypaper.api.InputException;
import dev.flypaper.io.Folder;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopStreams;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.ParquetDecodingException;
import org.apache.parquet.io.SeekableInputStream;
import org.apache.parquet.schema.MessageType;
import org.jspecify.annotations.Nullable;

/** The tables of a finished folder, read from its Parquet parts a row group at a time. It needs no Spark session. */
public record FolderTables(Folder folder) implements Tables {
    /** With the columns of today, whichever release wrote the folder. */
    public static Tables of(Folder folder, RunRecord record) {
        return new ReleasedTables(new FolderTables(folder), record.job());
    }

    @Override
    public void scan(ResultTable table, RowSink sink) {
        List<String> parts = folder.list(table.parquet()).stream()
                .filter(name -> name.matches(FolderContents.PART))
                .toList();
        if (parts.isEmpty() && !table.isAdded()) {
            throw new InputException("The folder " + folder.location() + " has lost its table " + table.parquet()
                    + ". Run its job again to write it anew.");
        }
        for (String part : parts) {
            String name = table.parquet() + "/" + part;
            try (ParquetFileReader reader = open(name, table)) {
                for (PageReadStore pages; (pages = reader.readNextRowGroup()) != null; ) {
                    read(table, reader, pages, sink);
                }
            } catch (IOException | ParquetDecodingException e) {
                throw unreadable(name, e);
            }
        }
    }

    /** Opens a part, and checks that it has the table's columns. An earlier release wrote fewer, a later one more. */
    private ParquetFileReader open(String name, ResultTable table) throws IOException {
        ParquetFileReader reader;
        try {
            reader = ParquetFileReader.open(
                    new Stored(folder, name),
                    HadoopReadOptions.builder(new Configuration(false))
                            .usePageChecksumVerification(true)
                            .build());
        } catch (RuntimeException notParquet) { // Parquet has no narrower type for a bad footer.
            throw unreadable(name, notParquet);
        }
        MessageType schema = reader.getFileMetaData().getSchema();
        for (ResultTable.Column column : table.columns()) {
            if (schema.containsField(column.name())
                    ? !schema.getType(column.name()).equals(ParquetTableWriter.field(column))
                    : !column.added()) {
                reader.close();
                throw new IOException("its column " + column.name() + " is missing or changed");
            }
        }
        return reader;
    }

    private static void read(ResultTable table, ParquetFileReader file, PageReadStore pages, RowSink sink) {
        MessageType schema = file.getFileMetaData().getSchema();
        ColumnReadStoreImpl store = new ColumnReadStoreImpl(
                pages,
                new GroupRecordConverter(schema).getRootConverter(),
                schema,
                file.getFileMetaData().getCreatedBy());
        List<ResultTable.Column> columns = table.columns();
        List<ColumnReader> readers = columns.stream()
                .takeWhile(column -> schema.containsField(column.name()))
                .map(column -> store.getColumnReader(schema.getColumnDescription(new String[] {column.name()})))
                .toList();
        for (long left = pages.getRowCount(); left > 0; left--) {
            @Nullable Object[] row = new Object[columns.size()];
            for (int j = 0; j < readers.size(); j++) {
                ColumnReader reader = readers.get(j);
                if (reader.getCurrentDefinitionLevel() > 0) {
                    row[j] = switch (columns.get(j).type()) {
                        case TEXT -> reader.getBinary().toStringUsingUTF8();
                        case INT -> reader.getInteger();
                        case LONG -> reader.getLong();
                        case DOUBLE -> reader.getDouble();
                    };
                }
                reader.consume();
            }
            sink.add(row);
        }
    }

    private InputException unreadable(String name, Exception cause) {
        return new InputException(
                "Cannot read " + folder.location() + "/" + name + ": " + cause.getMessage()
                        + ". If it is damaged, run its job again to write it anew.",
                cause);
    }

    private record Stored(Folder folder, String name) implements InputFile {
        @Override
        public long getLength() throws IOException {
            return folder.length(name).orElseThrow(() -> new FileNotFoundException(name));
        }

        @Override
        public SeekableInputStream newStream() throws IOException {
            return HadoopStreams.wrap(folder.open(name));
        }

        @Override
        public String toString() {
            return "the file";
        }
    }
}
