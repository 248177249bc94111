package dev.flypaper.io.parquet;

import dev.flypaper.column.Field;
import dev.flypaper.io.input.DataFile;
import dev.flypaper.io.input.Headers;
import dev.flypaper.io.input.Input;
import dev.flypaper.io.input.SplitRunner;
import dev.flypaper.message.MessageText;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;

/**
 * Parquet files, read with the Parquet library that Spark ships. Spark SQL's own reader orders rows by the sizes of
 * files and the number of cores, whereas a row's number must depend on the data alone.
 */
public final class ParquetInput {
    private ParquetInput() {}

    /** A file's columns, and the rows of each row group. */
    private record Footer(List<Field> fields, long[] groups) implements Serializable {}

    public static Input open(SplitRunner runner, List<DataFile> files) {
        List<Footer> footers = (files.size() > 16 ? runner : runner.driverOnly()).map(files, ParquetInput::footer);
        List<Field> fields = new ArrayList<>(footers.get(0).fields);
        List<int[]> places = new ArrayList<>();
        for (int i = 0; i < files.size(); i++) {
            places.add(Headers.align(files.get(0), fields, files.get(i), footers.get(i).fields));
        }

        // A part holds about as many values as a part of a text file does.
        List<ParquetSplit> parts = new ArrayList<>();
        long splitRows = Math.max(1, runner.splitBytes() / 8 / Math.max(1, fields.size()));
        for (int i = 0; i < files.size(); i++) {
            long[] groups = footers.get(i).groups;
            for (int next = 0; next < groups.length; ) {
                int first = next;
                long rows = 0;
                while (next < groups.length && rows < splitRows) {
                    rows += groups[next++];
                }
                parts.add(new ParquetSplit(files.get(i), first, rows, places.get(i), fields));
            }
        }
        String note = files.size() == 1
                ? files.get(0).name() + " is read as Parquet."
                : MessageText.count(files.size(), "Parquet file") + ", read in the order of their paths.";
        return runner.input(files, fields, parts, List.of(note));
    }

    private static Footer footer(DataFile file) {
        try (ParquetFileReader reader = ParquetSplit.openFile(file)) {
            return new Footer(
                    reader.getFileMetaData().getSchema().getFields().stream()
                            .map(column -> ParquetColumn.of(column).field())
                            .toList(),
                    reader.getRowGroups().stream()
                            .mapToLong(BlockMetaData::getRowCount)
                            .toArray());
        } catch (IOException | RuntimeException e) {
            throw endsAsParquet(file)
                    ? file.unreadable(e)
                    : file.fault("is truncated, or is not a Parquet file: it does not end as one does.");
        }
    }

    private static boolean endsAsParquet(DataFile file) {
        return file.ascii(Math.max(0, file.length() - 4), 4).startsWith("PAR");
    }
}
