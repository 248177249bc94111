package dev.flypaper.run;

import dev.flypaper.api.InputException;
import dev.flypaper.data.DataSource;
import dev.flypaper.io.Folder;
import dev.flypaper.io.Locations;
import dev.flypaper.io.input.DataOptions;
import dev.flypaper.io.input.DataPath;
import dev.flypaper.job.Job;
import dev.flypaper.model.Settings;
import dev.flypaper.numeric.Concat;
import dev.flypaper.results.RunRecord;
import dev.flypaper.spark.SparkProvider;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;

/**
 * What a job reads, and so what no command may write to or into.
 *
 * @param folder against which the data's paths resolve
 * @param data each specification's {@code data.path}
 * @param files the job file and its includes
 */
public record Inputs(String folder, List<String> data, List<String> files) {
    /** Where the job's data is found. The listener hears of any that is not where its path says. */
    public static Inputs of(Job job, SparkProvider provider, Consumer<String> listener) {
        String folder = job.text().folder();
        Map<String, String> typed = new LinkedHashMap<>();
        job.specifications().stream()
                .map(each -> each.data().path())
                .filter(Objects::nonNull)
                .distinct()
                .forEach(path -> {
                    String found = new DataPath(folder, path).located(provider).text();
                    String other = typed.put(found, path);
                    if (other != null && !other.equals(found) && !path.equals(found)) {
                        throw new InputException(
                                "data.path: neither " + other + " nor " + path + " exists, and both would be read"
                                        + " from " + found + ". Give the files different names, or name them by URIs.");
                    }
                    if (!found.equals(path)) {
                        listener.accept("There is no file at " + path + ", so the data is read from " + found + ".");
                    }
                });
        return new Inputs(folder, List.copyOf(typed.keySet()), job.files());
    }

    /** Those of a finished run. The first release recorded only the job file, as it was typed, and the job's own path. */
    public static Inputs of(RunRecord record) {
        Settings saved = record.json().block("inputs");
        if (saved.has("folder")) {
            return new Inputs(saved.text("folder"), saved.texts("data"), saved.texts("files"));
        }
        String file = record.json().optionalText("job_file").orElse("");
        Path job = Path.of(file).toAbsolutePath();
        return Files.isRegularFile(job)
                ? new Inputs(
                        String.valueOf(job.getParent()),
                        record.job().block("data").texts("path"),
                        List.of(job.toString()))
                : new Inputs("", List.of(), List.of());
    }

    /** As run.json holds them. */
    Map<String, Object> describe() {
        return new TreeMap<>(Map.of("folder", folder, "data", data, "files", files));
    }

    /** Those of a job on a caller's Dataset, with its files. There may be very many, so only those named like an output are kept. */
    public static Inputs of(Job job, String[] uris, List<String> outputs) {
        Set<String> names = outputs.stream().map(Locations::name).collect(Collectors.toSet());
        Stream<String> alike = Stream.of(uris)
                .filter(uri -> names.contains(Locations.name(uri)))
                .map(uri -> new org.apache.hadoop.fs.Path(URI.create(uri)).toString());
        return new Inputs(job.text().folder(), alike.toList(), job.files());
    }

    /** Refuses to go on if any of these names in a folder is an input, or would become one. */
    public void protect(Configuration hadoop, Folder output, List<String> names) {
        for (String path : Concat.join(data, files)) {
            // A report may be made far from the store that held the data, which must not be asked needlessly.
            if (!scheme(Locations.isUri(path) || path.startsWith("/") ? path : folder)
                    .equals(scheme(output.qualified("")))) {
                continue;
            }
            DataOptions input = DataOptions.read(new Settings("data", Map.of("path", path)), folder);
            for (String name : names) {
                if (DataSource.reads(hadoop, input, output.qualified(name))) {
                    throw new InputException("Writing " + output.location() + "/" + name
                            + " would change the job's own " + (files.contains(path) ? "file " : "data, ") + path
                            + ". Choose another place for the output.");
                }
            }
        }
    }

    private static String scheme(String location) {
        return Locations.isUri(location)
                ? location.substring(0, location.indexOf(':')).toLowerCase(Locale.ROOT)
                : "file";
    }
}
