package dev.flypaper.io.parquet;

import dev.flypaper.column.Field;
import dev.flypaper.io.input.DataFile;
import dev.flypaper.io.input.DataFiles;
import dev.flypaper.io.input.Headers;
import dev.flypaper.io.input.Input;
import dev.flypaper.io.input.SplitRunner;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.schema.Type;

/**
 * Parquet files, read with the Parquet library that Spark ships. Spark SQL's own reader orders rows by the sizes of
 * files and the number of cores, whereas a row's number must depend on the data alone.
 */
public final class ParquetInput {
    private ParquetInput() {}

    /** A file's columns, and the rows of each row group. */
    private record Footer(List<Field> fields, long[] groups) implements Serializable {}

    public static Input open(DataFiles data) {
        SplitRunner runner = data.runner();
        List<DataFile> files = data.files();
        List<Footer> footers = (files.size() > 16 ? runner : runner.driverOnly()).map(files, ParquetInput::footer);
        List<Field> fields = new ArrayList<>(footers.get(0).fields);
        List<int[]> places = new ArrayList<>();
        for (int i = 0; i < files.size(); i++) {
            places.add(Headers.align(files.get(0), fields, files.get(i), footers.get(i).fields));
        }

        // A part holds about as many values as a part of a text file does.
        List<ParquetSplit> parts = new ArrayList<>();

        for (int i = 0; i < files.size(); i++) {
            long splitRows = Math.max(1, runner.splitBytes(files.get(i)) / 8 / Math.max(1, fields.size()));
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

        return runner.input(files, fields, parts, List.of(data.note("Parquet")));
    }

    private static Footer footer(DataFile file) {
        try (ParquetFileReader reader = ParquetSplit.openFile(file)) {
            return new Footer(
                    fields(file, reader),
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

    /** A column is unusable if Spark's jars cannot unpack it. */
    private static List<Field> fields(DataFile file, ParquetFileReader reader) {
        Map<String, String> faults = new HashMap<>();
        for (BlockMetaData group : reader.getRowGroups()) {
            for (ColumnChunkMetaData chunk : group.getColumns()) {
                if (!isAvailable(chunk.getCodec())) {
                    faults.put(
                            chunk.getPath().toArray()[0],
                            chunk.getCodec() == CompressionCodecName.BROTLI
                                    ? "Brotli"
                                    : chunk.getCodec().name());
                }
            }
        }
        List<Field> fields = new ArrayList<>();
        for (Type column : reader.getFileMetaData().getSchema().getFields()) {
            String codec = faults.get(column.getName());
            String fault = " compressed with " + codec + ", which is not supported. Save the file with snappy or zstd.";
            if (faults.size() == reader.getFileMetaData().getSchema().getFieldCount()) {
                throw file.fault("is a Parquet file" + fault);
            }
            fields.add(
                    codec == null
                            ? ParquetColumn.of(column).field()
                            : Field.unusable(
                                    column.getName(),
                                    "compressed with " + codec,
                                    "The column '" + column.getName() + "' of " + file.name() + " is" + fault));
        }
        return fields;
    }

    private static boolean isAvailable(CompressionCodecName codec) {
        String type = codec.getHadoopCompressionCodecClassName();
        return (codec != CompressionCodecName.BROTLI && codec != CompressionCodecName.LZO)
                || ParquetInput.class.getClassLoader().getResource(type.replace('.', '/') + ".class") != null;
    }
}
