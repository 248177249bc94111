package dev.flypaper.job;

import dev.flypaper.io.Locations;
import dev.flypaper.model.Settings;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * A job before it is parsed.
 *
 * @param location as the user gave it; empty for a job given as text
 * @param folder against which the data's path and included files resolve
 * @param overrides each KEY=VALUE
 * @param reader gives the text at a location
 */
public record JobText(
        String location, String folder, String text, List<String> overrides, UnaryOperator<String> reader) {
    /** Reads a job file from a path or a URI. */
    public static JobText load(String location, List<String> overrides, UnaryOperator<String> reader) {
        String absolute = Locations.absolute(location);
        return new JobText(
                location,
                absolute.substring(0, Math.max(1, absolute.lastIndexOf('/'))),
                reader.apply(absolute),
                overrides,
                reader);
    }

    /** The file's name without its extension. */
    public String name() {
        return location.isEmpty()
                ? "job"
                : location.substring(location.lastIndexOf('/') + 1).replaceFirst("(?<=.)\\.[^.]*$", "");
    }

    Settings parse() {
        return Hocon.parse(
                text,
                location.isEmpty() ? "the job" : location,
                overrides,
                name -> reader.apply(Locations.isUri(name) || name.startsWith("/") ? name : folder + "/" + name));
    }
}
