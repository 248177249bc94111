package dev.flypaper.io.input;

import dev.flypaper.message.MessageText;
import dev.flypaper.spark.SparkProvider;
import dev.flypaper.spark.SparkTaskRunner;
import java.io.Serializable;
import java.util.List;

/**
 * The files that {@code data.path} names, fingerprinted before any is parsed.
 *
 * @param runner on the driver if they are small
 */
public record DataFiles(List<DataFile> files, Format format, String fingerprint, SplitRunner runner) {
    private record Detected(DataFile file, Format format) implements Serializable {}

    /** Files up to {@code smallBytes} in all are read on the driver, and a task reads about so much of larger ones. */
    public static DataFiles open(SparkProvider platform, DataOptions options, long smallBytes) {
        List<StoredFile> listed =
                Listing.of(platform.hadoop(), DataPath.of(options).located(platform));
        String given = options.format();
        DataFile first = DataFile.of(listed.get(0));
        Format format = Format.of(first, given);
        // Packed files grow about fourfold when they are read.
        long bytes = listed.stream()
                .mapToLong(file -> file.length()
                        * (format == Format.PARQUET
                                        || first.isPacked()
                                        || file.name().endsWith(".gz")
                                ? 4
                                : 1))
                .sum();
        SplitRunner runner = new SplitRunner(
                new SparkTaskRunner(platform), bytes <= smallBytes || format == Format.XLSX, smallBytes);
        Fingerprint fingerprint = Fingerprint.ofFiles(runner, listed);
        List<Detected> detected = (listed.size() > 1 ? runner : runner.driverOnly())
                .map(fingerprint.files(), stored -> detect(stored, given));
        for (Detected each : detected) {
            if (each.format != format) {
                throw each.file.fault("is not in the same format as " + first.name()
                        + ". Choose files of one format with a glob in data.path, such as \"folder/*.csv\".");
            }
        }
        return new DataFiles(detected.stream().map(Detected::file).toList(), format, fingerprint.value(), runner);
    }

    private static Detected detect(StoredFile stored, String given) {
        DataFile file = DataFile.of(stored);
        Format format = Format.of(file, given);
        // Gzipped text needs no length, and its first pass reaches the checksum.
        return new Detected(format == Format.TEXT && file.entry() == null ? file : file.measured(), format);
    }

    /** Says how they are read. */
    public String note(String format) {
        return files.size() == 1
                ? files.get(0).name() + " is read as " + format + "."
                : MessageText.count(files.size(), "file") + " are read as " + format + ", in the order of their paths.";
    }
}
