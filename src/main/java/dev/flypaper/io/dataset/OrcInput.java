package dev.flypaper.io.dataset;

import dev.flypaper.api.InputException;
import dev.flypaper.column.Batch;
import dev.flypaper.column.Field;
import dev.flypaper.io.Locations;
import dev.flypaper.io.input.DataFile;
import dev.flypaper.io.input.DataFiles;
import dev.flypaper.io.input.DataPath;
import dev.flypaper.io.input.Headers;
import dev.flypaper.io.input.Input;
import dev.flypaper.message.StorageException;
import dev.flypaper.spark.SparkJobException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.security.AccessControlException;
import org.apache.spark.SparkException;
import org.apache.spark.SparkFiles;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** ORC files, read by Spark SQL. Each is a Dataset of its own, since Spark would order several by their sizes. */
public final class OrcInput {
    private static final List<Class<? extends IOException>> PASSING = List.of(
            InterruptedIOException.class,
            SocketException.class,
            UnknownHostException.class,
            FileNotFoundException.class,
            FileSystemException.class,
            AccessControlException.class);

    private OrcInput() {}

    public static Input open(DataFiles data) {
        List<DataFile> files = data.files();
        SparkSession session = DatasetInput.session(data);
        List<Field> fields = new ArrayList<>();
        List<Dataset<Row>> datasets = new ArrayList<>();
        List<int[]> places = new ArrayList<>();
        for (DataFile file : files) {
            if (!file.ascii(Math.max(0, file.length() - 4), 3).equals("ORC")) {
                throw file.fault("is truncated, or is not an ORC file: it does not end as one does.");
            }
            String location =
                    file.isPacked() ? unpack(data, file) : file.stored().path().toString();
            Dataset<Row> dataset =
                    explaining(List.of(file), () -> session.read().orc(DataPath.escaped(location)));
            if (datasets.isEmpty()) {
                fields.addAll(DatasetInput.fields(dataset));
            }
            datasets.add(dataset);
            places.add(Headers.align(files.get(0), fields, file, DatasetInput.fields(dataset)));
        }
        List<JavaRDD<Batch>> parts = IntStream.range(0, files.size())
                .mapToObj(i -> DatasetInput.batches(datasets.get(i), fields, places.get(i)))
                .toList();
        int[] fileOf = IntStream.range(0, files.size())
                .flatMap(i -> IntStream.generate(() -> i).limit(parts.get(i).getNumPartitions()))
                .toArray();
        @SuppressWarnings("unchecked") // Java has no arrays of a generic type.
        JavaRDD<Batch> all =
                data.runner().tasks().platform().context().union((JavaRDD<Batch>[]) parts.toArray(new JavaRDD<?>[0]));
        Input input = explaining(
                files,
                () -> Snapshot.take(all, fields, files.size(), partition -> fileOf[partition], data.note("ORC")));
        try {
            // Spark read the files by itself, so they are compared with their fingerprint afterwards.
            data.runner().map(files, file -> {
                file.stored().verify();
                return true;
            });
        } catch (RuntimeException e) {
            input.release();
            throw e;
        }
        return input;
    }

    /** Spark reads no packed ORC, so it gets a copy among its own scratch files, which it removes when it stops. */
    private static String unpack(DataFiles data, DataFile file) {
        if (!data.runner().tasks().platform().isLocal()) {
            throw file.fault("is an ORC file inside gzip or zip, which only a local master can read. Unpack it.");
        }
        try (InputStream content = file.open(0)) {
            Path copy = Files.createTempFile(Path.of(SparkFiles.getRootDirectory()), "unpacked", ".orc");
            Files.copy(content, copy, StandardCopyOption.REPLACE_EXISTING);
            return Locations.path(copy.toString()).toString();
        } catch (IOException e) {
            throw new StorageException("Cannot unpack " + file.name() + ": " + e.getMessage(), e);
        }
    }

    /** Tells a failure of the store, or a change of a file, from content that Spark cannot read. */
    private static <R> R explaining(List<DataFile> files, Supplier<R> reading) {
        try {
            return reading.get();
        } catch (Exception e) {
            files.forEach(file -> file.stored().verify());
            Throwable root = ExceptionUtils.getRootCause(e);
            if (PASSING.stream().anyMatch(type -> ExceptionUtils.indexOfType(e, type) >= 0)) {
                throw files.get(0).stored().unreachable(root);
            }
            if (e instanceof SparkJobException job
                    && (root instanceof InterruptedException
                            || root instanceof SparkException
                            || root instanceof Error)) {
                throw job;
            }
            throw new InputException(
                    "Spark cannot read " + files.get(0).name() + (files.size() > 1 ? " or a file after it" : "")
                            + " as ORC (" + root.toString().lines().findFirst().orElse("")
                            + "). Save it again, as Parquet if need be.",
                    e);
        }
    }
}
