package dev.flypaper.data;

import dev.flypaper.api.InputException;
import dev.flypaper.column.Batch;
import dev.flypaper.column.Field;
import dev.flypaper.io.dataset.DatasetInput;
import dev.flypaper.io.dataset.JsonLinesInput;
import dev.flypaper.io.dataset.OrcInput;
import dev.flypaper.io.input.DataFiles;
import dev.flypaper.io.input.DataOptions;
import dev.flypaper.io.input.Fingerprint;
import dev.flypaper.io.input.Format;
import dev.flypaper.io.input.HivePartitionColumns;
import dev.flypaper.io.input.Input;
import dev.flypaper.io.input.InputGuard;
import dev.flypaper.io.input.MissingCodeInput;
import dev.flypaper.io.parquet.ParquetInput;
import dev.flypaper.io.stata.StataInput;
import dev.flypaper.io.text.TextFile;
import dev.flypaper.io.text.TextInput;
import dev.flypaper.io.xlsx.Worksheet;
import dev.flypaper.message.MessageText;
import dev.flypaper.spark.Batches;
import dev.flypaper.spark.SparkProvider;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** Opened data: its layout and its columns' types are known, and any fault of the file as a whole has been thrown. */
public final class DataSource implements AutoCloseable {
    /** Files up to this size in all are read on the driver. It is also about what one task reads of larger ones. */
    private static final long SMALL_BYTES = 32 << 20;

    private final SparkProvider platform;
    private final DataOptions options;
    private final Input input;
    private final Supplier<String> hash;
    private @Nullable String fingerprint;

    private DataSource(SparkProvider platform, DataOptions options, Input input, Supplier<String> hash) {
        if (input.rows() == 0) {
            throw new InputException("The data has no rows" + (options.path() == null ? "." : ": " + options.path()));
        }
        this.platform = platform;
        this.options = options;
        this.input = input;
        this.hash = hash;
    }

    /** Opens the files that {@code data.path} names. */
    public static DataSource read(SparkProvider platform, DataOptions options) {
        return read(platform, options, SMALL_BYTES);
    }

    static DataSource read(SparkProvider platform, DataOptions options, long smallBytes) {
        DataFiles data = DataFiles.open(platform, options, smallBytes);
        Input stored = switch (data.format()) {
            case TEXT -> TextInput.open(data, options, TextFile::detect);
            case XLSX -> TextInput.open(data, options, Worksheet::choose);
            case PARQUET -> ParquetInput.open(data);
            case STATA -> StataInput.open(data, options);
            case ORC -> OrcInput.open(data);
            case JSON -> JsonLinesInput.open(data, options);
        };
        return releasingOnFailure(stored, () -> {
            Input input = HivePartitionColumns.of(stored, data.files());
            // The reader of text applies the job's codes and types itself, as it finds each column's type.
            boolean typed = data.format() != Format.TEXT && data.format() != Format.XLSX;
            return new DataSource(
                    platform, options, typed ? MissingCodeInput.of(input, options) : input, data::fingerprint);
        });
    }

    /** Opens a caller's Dataset, whose rows are numbered in the order of its partitions. */
    public static DataSource of(Dataset<Row> dataset, DataOptions options) {
        Input stored = DatasetInput.open(dataset);
        return releasingOnFailure(stored, () -> {
            Input input = MissingCodeInput.of(stored, options);
            return new DataSource(
                    SparkProvider.of(dataset.sparkSession()),
                    options,
                    input,
                    () -> Fingerprint.ofValues(input.names(), all(input)));
        });
    }

    /**
     * Whether a location is one of the files that {@code data.path} names, or would become one if it were written. A plain
     * path is local. No data is read.
     */
    public static boolean reads(Configuration hadoop, DataOptions options, String location) {
        return InputGuard.reads(hadoop, options, location);
    }

    private static DataSource releasingOnFailure(Input input, Supplier<DataSource> opener) {
        try {
            return opener.get();
        } catch (RuntimeException e) {
            input.release();
            throw e;
        }
    }

    /** Frees what is cached in the Spark session. */
    @Override
    public void close() {
        input.release();
    }

    /** The data's own columns, without those that the job defines. */
    public List<String> columns() {
        return input.names();
    }

    public List<Field> fields() {
        return input.fields();
    }

    public long rows() {
        return input.rows();
    }

    /** What was detected, and then each column's type, as lines for people. */
    public List<String> description() {
        List<String> lines = new ArrayList<>(input.notes());
        lines.add(MessageText.count(input.rows(), "row") + ", "
                + MessageText.count(input.fields().size(), "column") + ":");
        int width =
                Math.min(32, columns().stream().mapToInt(String::length).max().orElse(0));
        for (Field field : input.fields()) {
            lines.add("  " + field.name()
                    + " ".repeat(Math.max(0, width - field.name().length()) + 2) + field.detail());
        }
        return lines;
    }

    /**
     * Identifies the files' bytes, or a Dataset's values, wherever and however they are read. It describes every row that
     * this source gives: a read that finds other data throws a {@code StorageException}.
     */
    public synchronized String fingerprint() {
        if (fingerprint == null) {
            fingerprint = hash.get();
        }
        return fingerprint;
    }

    /** Every row as clean text that reads back the same, with null for a missing value. */
    public List<@Nullable String[]> cells() {
        List<@Nullable String[]> rows = new ArrayList<>();
        for (Batch batch : all(input).collect(batch -> batch)) {
            for (int i = 0; i < batch.size(); i++) {
                @Nullable String[] row = new String[batch.columns().size()];
                for (int j = 0; j < row.length; j++) {
                    row[j] = batch.columns().get(j).label(i);
                }
                rows.add(row);
            }
        }
        return rows;
    }

    private static Batches all(Input input) {
        return input.read(IntStream.range(0, input.fields().size()).toArray());
    }

    SparkProvider platform() {
        return platform;
    }

    DataOptions options() {
        return options;
    }

    Input input() {
        return input;
    }
}
