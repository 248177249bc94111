package dev.flypaper.results;

import dev.flypaper.api.InputException;
import dev.flypaper.io.Folder;
import dev.flypaper.message.MessageText;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** The names that a run uses in its folder, and what a folder holds under them. Nothing here changes a folder. */
public final class FolderContents {
    /** The files beside the tables that a run may write, and so may replace. */
    private static final List<String> DOCUMENTS = List.of("report.html", "table.tex", "table.md", "spark.log");

    static final String RECORD = "run.json";
    static final String STATE = "_flypaper";
    static final String STAGING = STATE + "/staging";
    static final String PART = "part-\\d+\\.parquet";
    static final String STORES = "batches-";
    /** What a desktop leaves in any folder. */
    private static final Set<String> LITTER = Set.of(".DS_Store", "Thumbs.db", ".gitkeep", STATE);

    private FolderContents() {}

    /** The record of the run in a folder, finished or not. */
    public static Optional<RunRecord> read(Folder folder) {
        Function<String, Optional<RunRecord>> file =
                name -> folder.isFile(name) ? RunRecord.parse(folder.read(name)) : Optional.empty();
        // Where a move cannot replace a file, a crash may have left only the copy that was to be moved.
        return file.apply(RECORD)
                .or(() -> file.apply(STATE + "/" + RECORD).map(record -> record.with("complete", false)));
    }

    /** The record of the finished run in a folder. */
    public static RunRecord finished(Folder folder) {
        RunRecord record = read(folder)
                .orElseThrow(() -> new InputException(
                        folder.location() + " holds no Flypaper run: it has no readable " + RECORD + "."));
        record.requireReadable(folder.location());
        if (!record.isComplete()) {
            throw new InputException(
                    "The run in " + folder.location() + " is not complete. Run its job again to finish it.");
        }
        return record;
    }

    /** Whether it holds nothing that a user would miss. */
    static boolean isEmpty(Folder folder) {
        return LITTER.containsAll(folder.list(""));
    }

    /** Throws if the folder holds other people's files, unless the run may write beside them and would replace none. */
    static void refuseForeign(Folder folder, boolean overwrite) {
        if (folder.isFile("")) {
            throw new InputException("The output " + folder.location() + " is a file. Name a folder with --out.");
        }
        List<String> names =
                folder.list("").stream().filter(name -> !LITTER.contains(name)).toList();
        if (names.isEmpty() || read(folder).isPresent()) {
            return;
        }
        if (!overwrite) {
            throw new InputException(
                    "The folder " + folder.location() + " holds other files (" + MessageText.list(names)
                            + ") and no run to resume. Choose another with --out, or pass --overwrite to write beside them.");
        }
        List<String> clashes = Stream.concat(Stream.of(RECORD), results().stream())
                .filter(folder::exists)
                .toList();
        if (!clashes.isEmpty() && !folder.exists(STATE)) {
            throw new InputException("The folder " + folder.location() + " holds " + MessageText.list(clashes)
                    + ", which Flypaper did not write and will not replace. Choose another folder with --out.");
        }
    }

    /** The documents and the tables. */
    static List<String> results() {
        List<String> names = new ArrayList<>(DOCUMENTS);
        for (ResultTable table : ResultTable.values()) {
            names.addAll(table.isLarge() ? List.of(table.parquet()) : List.of(table.parquet(), table.csv()));
        }
        return names;
    }

    /** Everything in a folder that a run may write, replace or remove, whether or not it exists yet. */
    public static List<String> namesAtRisk(Folder folder) {
        List<String> names = new ArrayList<>(results());
        names.addAll(List.of(RECORD, STATE + "/" + RECORD));
        for (ResultTable table : ResultTable.values()) {
            names.add(table.parquet() + "/part-00000.parquet");
            folder.list(table.parquet()).stream()
                    .filter(part -> part.matches(PART))
                    .forEach(part -> names.add(table.parquet() + "/" + part));
        }
        folder.list(STAGING).forEach(name -> names.add(STAGING + "/" + name));
        return names.stream().distinct().toList();
    }
}
