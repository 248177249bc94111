package dev.flypaper.io.input;

import dev.flypaper.io.Locations;
import dev.flypaper.model.Settings;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Which data to read and how: the {@code data} block without the keys that choose rows. Equal options share one read.
 *
 * @param path as the job gives it; absent when the caller brings a Dataset
 * @param folder against which a relative path resolves
 * @param columns the expression of each column that the job defines
 * @param missing codes that mean a missing value in every column
 * @param missingIn further codes, by column
 * @param types {@code number} or {@code text}, by column
 * @param codes labelled columns that are read as their codes; {@code *} stands for all
 */
public record DataOptions(
        @Nullable String path,
        String folder,
        String format,
        Map<String, String> columns,
        CsvOptions dialect,
        List<String> missing,
        Map<String, List<String>> missingIn,
        Map<String, String> types,
        List<String> codes)
        implements Serializable {

    /** Validates the block. It allows {@code where}, {@code weights} and {@code counts}, but does not keep them. */
    public static DataOptions read(Settings data, String folder) {
        data.allow(
                "path",
                "folder",
                "base",
                "columns",
                "where",
                "subpopulation",
                "weights",
                "counts",
                "format",
                "sheet",
                "encoding",
                "separator",
                "quote",
                "escape",
                "decimal",
                "header",
                "first-line",
                "last-line",
                "flags",
                "missing",
                "not-missing",
                "types",
                "codes");
        String path = data.optionalText("path").orElse(null);
        if (path != null && path.isBlank()) {
            throw data.fault("path", "is empty. Name a file, a folder or a glob.");
        }
        Settings columns = data.block("columns");
        Settings types = data.block("types");
        boolean byColumn = data.isBlock("missing");
        return new DataOptions(
                path,
                folder(data, folder),
                data.choice("format", List.of("auto", "csv", "tsv", "parquet", "xlsx", "dta", "orc", "jsonl")),
                each(columns, columns::text),
                CsvOptions.read(data),
                byColumn ? List.of() : data.texts("missing"),
                byColumn ? each(data.block("missing"), data.block("missing")::texts) : Map.of(),
                each(types, name -> types.choice(name, List.of("number", "text"))),
                codes(data));
    }

    /** Where a relative path starts: in {@code data.folder}, which itself starts at the job's. */
    public static String folder(Settings data, String ofJob) {
        return data.optionalText("folder")
                .map(own -> Locations.isUri(own) || own.startsWith("/") ? own : Locations.absolute(ofJob + "/" + own))
                .orElse(ofJob);
    }

    /** These options with one more defined column, or with a new expression for one. */
    public DataOptions withColumn(String name, String expression) {
        Map<String, String> changed = new LinkedHashMap<>(columns);
        changed.put(name, expression);
        return new DataOptions(path, folder, format, changed, dialect, missing, missingIn, types, codes);
    }

    private static List<String> codes(Settings data) {
        if (data.values().get("codes") instanceof Boolean all) {
            return all ? List.of("*") : List.of();
        }
        return data.texts("codes");
    }

    private static <V> Map<String, V> each(Settings block, Function<String, V> read) {
        Map<String, V> values = new LinkedHashMap<>();
        block.keys().forEach(key -> values.put(key, read.apply(key)));
        return values;
    }
}
