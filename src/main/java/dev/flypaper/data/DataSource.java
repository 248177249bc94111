package dev.flypaper.data;

import dev.flypaper.api.InputException;
import dev.flypaper.column.Batch;
import dev.flypaper.column.Field;
import dev.flypaper.io.dataset.DatasetInput;
import dev.flypaper.io.input.DataFile;
import dev.flypaper.io.input.DataOptions;
import dev.flypaper.io.input.Fingerprint;
import dev.flypaper.io.input.Format;
import dev.flypaper.io.input.HivePartitionColumns;
import dev.flypaper.io.input.Input;
import dev.flypaper.io.input.Listing;
import dev.flypaper.io.input.MissingCodeInput;
import dev.flypaper.io.input.SplitRunner;
import dev.flypaper.io.parquet.ParquetInput;
import dev.flypaper.io.stata.StataInput;
import dev.flypaper.io.text.TextFile;
import dev.flypaper.io.text.TextInput;
import dev.flypaper.io.xlsx.Worksheet;
import dev.flypaper.message.MessageText;
import dev.flypaper.spark.Batches;
import dev.flypaper.spark.SparkProvider;
import dev.flypaper.spark.SparkTaskRunner;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** Opened data: its layout and its columns' types are known, and any fault of the file as a whole has been thrown. */
public final class DataSource {
    /** Files up to this size in all are read on the driver. It is also about what one task reads of larger ones. */
    private static final long SMALL_BYTES = 32 << 20;

    private final SparkProvider platform;
    private final DataOptions options;
    private final Input input;
    private final Supplier<String> hash;
    private @Nullable String fingerprint;

    private DataSource(SparkProvider platform, DataOptions options, Input input, Supplier<String> hash) {
        if (input.rows() == 0) {
            input.release();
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
        if (options.path() == null) {
            throw new InputException("data.path is required: it names a file, a folder or a glob.");
        }

        List<DataFile> files = Listing.of(platform.hadoop(), options.folder(), options.path());
        Format format = Format.of(files, options.format());
        // Packed files grow about fourfold when they are read.
        long bytes = files.stream()
                .mapToLong(file ->
                        file.length() * (format == Format.PARQUET || file.name().endsWith(".gz") ? 4 : 1))
                .sum();
        SplitRunner runner = new SplitRunner(
                new SparkTaskRunner(platform), bytes <= smallBytes || format == Format.XLSX, smallBytes);
        Input input = switch (format) {
            case TEXT -> HivePartitionColumns.of(TextInput.open(runner, files, options, TextFile::detect), files);
            case XLSX -> TextInput.open(runner, files, options, Worksheet::choose);
            case PARQUET ->
                MissingCodeInput.of(HivePartitionColumns.of(ParquetInput.open(runner, files), files), options);
            case STATA -> MissingCodeInput.of(StataInput.open(runner, files, options), options);
        };
        return new DataSource(platform, options, input, () -> Fingerprint.ofFiles(runner, files));
    }

    /** Opens a caller's Dataset, whose rows are numbered in the order of its partitions. */
    public static DataSource of(Dataset<Row> dataset, DataOptions options) {
        Input input = MissingCodeInput.of(DatasetInput.open(dataset), options);

        return new DataSource(
                SparkProvider.of(dataset.sparkSession()),
                options,
                input,
                () -> Fingerprint.ofValues(input.names(), all(input)));
    }

    /** The data's own columns, without those that the job defines. */
    public List<String> columns() {
        return input.names();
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

    /** Identifies the files' bytes, or a Dataset's values, wherever and however they are read. */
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
