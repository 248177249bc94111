package dev.flypaper.cli;

import dev.flypaper.api.InputException;
import dev.flypaper.data.DataSource;
import dev.flypaper.io.Locations;
import dev.flypaper.io.input.DataOptions;
import dev.flypaper.model.ModelType;
import dev.flypaper.model.Models;
import dev.flypaper.model.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "init", description = "Writes a commented job for a data file. It overwrites nothing.")
final class InitCommand implements Callable<Integer> {
    private static final String EXTENSION =
            "(?i)(\\.(csv|tsv|dta|xlsx?|parquet|orc|jsonl|ndjson|sav|rds|rdata|sas7bdat|zip))+(\\.gz)?/?$";

    private final Terminal terminal;

    @Parameters(paramLabel = "DATA", description = "The data: a file, a folder or a glob.")
    private String data = "";

    @Option(names = "--model", paramLabel = "TYPE", description = "The type of model. By default, linear.")
    private String type = "linear";

    @Option(
            names = "--out",
            paramLabel = "FILE",
            description = "The job file to write. By default, the data's name with .conf, in the working folder.")
    private @Nullable String out;

    InitCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    static boolean isData(String location) {
        return Pattern.compile(EXTENSION).matcher(location).find();
    }

    @Override
    public Integer call() {
        ModelType model = Models.named(new Settings("model", Map.of("type", type)));
        String name = Locations.name(data.replaceFirst(EXTENSION, "").replaceFirst("(/|\\.\\w{1,4})$", ""))
                .replaceAll("[*?\\[\\]{},]", "");
        Path file = Path.of(out != null ? out : (name.isEmpty() ? "job" : name) + ".conf");
        if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
            throw new InputException(file + " exists, and init overwrites nothing. Name another file with --out.");
        }
        try (SparkHost host = new SparkHost(null, Map.of());
                DataSource source = DataSource.read(
                        host, DataOptions.read(new Settings("data", Map.of("path", data)), Locations.absolute("")))) {
            Files.writeString(file, JobTemplate.of(model, seenFrom(file), source), StandardOpenOption.CREATE_NEW);
        } catch (IOException e) {
            throw new InputException(
                    "Cannot write " + file + " (" + e + "). Name a file in a folder that exists with --out.", e);
        }
        terminal.print("Wrote " + file + ". Choose the columns of its model, and then type: flypaper run " + file);
        return 0;
    }

    /** A job's paths start at its own folder. */
    private String seenFrom(Path job) {
        return Locations.isUri(data) || data.startsWith("/")
                ? data
                : job.toAbsolutePath()
                        .normalize()
                        .resolveSibling("")
                        .relativize(Path.of(data).toAbsolutePath().normalize())
                        .toString();
    }
}
