package dev.flypaper.cli;

import dev.flypaper.column.Field;
import dev.flypaper.data.DataSource;
import dev.flypaper.job.HoconWriter;
import dev.flypaper.model.ModelType;
import dev.flypaper.render.NumberFormats;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The job that {@code init} writes. Each type of model has a resource with its block, in which columns are guessed where they can be. */
final class JobTemplate {
    private static final int GUESSED_REGRESSORS = 3;
    private static final int MOST_LEVELS = 10;

    /** In larger data, no column is searched for few levels. */
    private static final long MOST_CELLS = 2_000_000;

    private JobTemplate() {}

    static String of(ModelType model, String path, DataSource source) {
        List<String> numeric = source.fields().stream()
                .filter(field -> field.type().isNumeric())
                .map(Field::name)
                .toList();
        String block = resource(model.name());
        boolean ordered = block.contains("<ordered>");
        String outcome = (ordered ? withFewLevels(source, numeric) : numeric.stream())
                .findFirst()
                .orElse("YOUR_OUTCOME");
        String x = numeric.stream()
                .filter(name -> !name.equals(outcome))
                .limit(GUESSED_REGRESSORS)
                .map(HoconWriter::word)
                .collect(Collectors.joining(", "));
        String columns = source.description().stream()
                .map(line -> "# " + NumberFormats.oneLine(line))
                .collect(Collectors.joining("\n"));
        Map<String, String> parts = Map.of(
                "outcome",
                HoconWriter.word(outcome),
                "ordered",
                HoconWriter.word(outcome),
                "x",
                x,
                "columns",
                columns,
                "path",
                HoconWriter.word(path));
        return Pattern.compile("<(\\w+)>")
                .matcher(resource("job").replace("<model>", block.strip()))
                .replaceAll(slot -> Matcher.quoteReplacement(parts.getOrDefault(slot.group(1), slot.group())));
    }

    private static Stream<String> withFewLevels(DataSource source, List<String> numeric) {
        List<@Nullable String[]> cells =
                source.rows() * source.columns().size() > MOST_CELLS ? List.of() : source.cells();
        return numeric.stream().filter(name -> {
            long levels = cells.stream()
                    .map(row -> row[source.columns().indexOf(name)])
                    .filter(Objects::nonNull)
                    .distinct()
                    .limit(MOST_LEVELS + 1)
                    .count();
            return levels > 1 && levels <= MOST_LEVELS;
        });
    }

    private static String resource(String name) {
        try (InputStream in = Objects.requireNonNull(JobTemplate.class.getResourceAsStream(name + ".conf"), name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
