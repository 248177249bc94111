package dev.flypaper.io.parquet;

import dev.flypaper.column.Field;
import dev.flypaper.io.HadoopFiles;
import dev.flypaper.io.input.DataFile;
import dev.flypaper.io.input.Headers;
import dev.flypaper.io.input.Input;
import dev.flypaper.io.input.SplitRunner;
import dev.flypaper.message.MessageText;
import dev.flypaper.spark.Batches;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;

/**
 * Parquet files, read with the Parquet library that Spark ships. Spark SQL's own reader orders rows by the sizes of
 * files and the number of cores, whereas a row's number must depend on the data alone.
 */
public final class ParquetInput implements Input {
    private final SplitRunner workers;
    private final List<DataFile> files;
    private final List<Field> fields;
    private final long[] rowsByFile;
    private final List<ParquetSplit> parts = new ArrayList<>();

    /** A file's columns, and the rows of each row group. */
    private record Footer(List<Field> fields, long[] groups) implements Serializable {}

    public ParquetInput(SplitRunner workers, List<DataFile> files) {
        this.workers = workers;
        this.files = files;
        List<Footer> footers = (files.size() > 16 ? workers : workers.driverOnly()).map(files, ParquetInput::footer);
        fields = new ArrayList<>(footers.get(0).fields);
        rowsByFile = footers.stream()
                .mapToLong(footer -> Arrays.stream(footer.groups).sum())
                .toArray();
        List<int[]> places = new ArrayList<>();
        for (int i = 0; i < files.size(); i++) {
            places.add(Headers.align(files.get(0), fields, files.get(i), footers.get(i).fields));
        }

        // A part holds about as many values as a part of a text file does.
        long partRows = Math.max(1, workers.partBytes() / 8 / Math.max(1, fields.size()));
        for (int i = 0; i < files.size(); i++) {
            long[] groups = footers.get(i).groups;
            for (int next = 0; next < groups.length; ) {
                int first = next;
                long rows = 0;
                while (next < groups.length && rows < partRows) {
                    rows += groups[next++];
                }
                parts.add(new ParquetSplit(files.get(i), first, rows, places.get(i), fields));
            }
        }
    }

    @Override
    public List<Field> fields() {
        return fields;
    }

    @Override
    public long[] rowsByFile() {
        return rowsByFile;
    }

    @Override
    public List<String> notes() {
        return List.of(
                files.size() == 1
                        ? files.get(0).name() + " is read as Parquet."
                        : MessageText.count(files.size(), "Parquet file") + ", read in the order of their paths.");
    }

    @Override
    public Batches read(int[] wanted) {
        return workers.read(parts, wanted);
    }

    private static Footer footer(HadoopFiles storage, DataFile file) {
        try (ParquetFileReader reader = ParquetSplit.openFile(storage, file)) {
            return new Footer(
                    reader.getFileMetaData().getSchema().getFields().stream()
                            .map(column -> ParquetColumn.of(column).field())
                            .toList(),
                    reader.getRowGroups().stream()
                            .mapToLong(BlockMetaData::getRowCount)
                            .toArray());
        } catch (IOException | RuntimeException e) {
            throw String.valueOf(e.getMessage()).contains("is not a Parquet file")
                    ? file.fault("is truncated, or is not a Parquet file: it does not end as one does.")
                    : file.unreadable(e);
        }
    }
}
