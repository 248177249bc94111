package dev.flypaper.run;

import dev.flypaper.io.Folder;
import dev.flypaper.io.Locations;
import dev.flypaper.io.input.DataOptions;
import dev.flypaper.job.HoconWriter;
import dev.flypaper.job.Job;
import dev.flypaper.model.Settings;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Map;

/** The job as it was run, as a file in its output folder that gives the same tables. */
final class ResolvedJob {
    private static final String NAME = "resolved-job.conf";
    private static final String HEADING =
            "# The job that Flypaper ran here, with every include and --set applied. Run it to get the same tables.\n";

    private ResolvedJob() {}

    /** Its content by its name, or nothing if that would replace the job's own file or one of the user's. */
    static Map<String, String> of(Job job, Folder folder) {
        boolean foreign = folder.exists(NAME)
                && !(folder.isFile(NAME) && new String(folder.read(NAME), StandardCharsets.UTF_8).startsWith(HEADING));
        if (foreign
                || (folder.exists(NAME)
                        && job.files().stream()
                                .anyMatch(file -> Locations.name(file).equals(NAME)))) {
            return Map.of();
        }
        Settings data = job.written().block("data");
        String base = DataOptions.folder(data, job.text().folder());
        return Map.of(
                NAME,
                HEADING
                        + HoconWriter.write(job.written()
                                .without("output")
                                .with(
                                        "data",
                                        data.with("folder", seenFrom(folder, base))
                                                .values())
                                .values()));
    }

    /** A relative path lets the folder move together with its data, unless a symbolic link would make it lead elsewhere. */
    private static String seenFrom(Folder folder, String base) {
        if (!folder.isLocal() || Locations.isUri(base) || Locations.isUri(folder.location())) {
            return base;
        }
        try {
            Path from = Path.of(folder.location()).toAbsolutePath().normalize();
            String relative =
                    from.relativize(Path.of(base).toAbsolutePath().normalize()).toString();
            return !from.toRealPath().equals(from) ? base : relative.isEmpty() ? "." : relative;
        } catch (IOException unreadable) {
            return base;
        }
    }
}
