package dev.flypaper.results;

import static dev.flypaper.results.FolderContents.PART;
import static dev.flypaper.results.FolderContents.RECORD;
import static dev.flypaper.results.FolderContents.STAGING;
import static dev.flypaper.results.FolderContents.STATE;
import static dev.flypaper.results.FolderContents.STORES;

import dev.flypaper.api.InputException;
import dev.flypaper.engine.SavedWork;
import dev.flypaper.engine.checkpoint.CheckpointStore;
import dev.flypaper.engine.checkpoint.Provenance;
import dev.flypaper.io.Folder;
import dev.flypaper.io.FolderLock;
import dev.flypaper.io.Requests;
import dev.flypaper.numeric.RandomStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * A run's hold on its folder: it decides between starting, resuming and refusing, and puts results in place. Tables
 * exist only while run.json says that the run is complete, but for the moment in which they are moved in.
 */
public final class OutputFolder implements AutoCloseable {

    /** Nothing changes through this once the lock is lost. */
    private final Folder folder;

    private final Folder unlocked;
    private final FolderLock lock;
    private final RunRecord record;
    private final boolean replacing;
    private final boolean existed;
    /** The record that it found, if this run takes up that one's saved work. */
    private final Optional<RunRecord> resumed;

    private boolean begun;

    private OutputFolder(
            Folder folder, FolderLock lock, RunRecord record, Optional<RunRecord> resumed, boolean existed) {
        unlocked = folder;
        this.folder = lock.folder();
        this.lock = lock;
        this.record = record;
        this.resumed = resumed;
        this.existed = existed;
        replacing = !FolderContents.isEmpty(folder);
    }

    /** Throws if a run could not use the folder, which is worth knowing before its data is read. It leaves no trace. */
    public static void requireWritable(Folder folder, boolean overwrite) {
        FolderContents.refuseForeign(folder, overwrite);
        folder.probe(STATE + "/probe-" + UUID.randomUUID());
    }

    /** Locks a folder for a run. Earlier results stay as they are until {@link #begin}. */
    public static OutputFolder claim(Folder folder, RunRecord wanted, boolean overwrite, Consumer<String> listener) {
        boolean existed = folder.exists("");
        FolderContents.refuseForeign(folder, overwrite);
        FolderLock lock = FolderLock.acquire(folder, STATE, listener);
        try {
            Optional<RunRecord> earlier = FolderContents.read(folder);
            Optional<RunRecord> resumed = earlier.filter(record -> resumes(folder, record, wanted, overwrite));
            String store = resumed.map(RunRecord::store)
                    .orElseGet(
                            () -> newStore(wanted, earlier.map(RunRecord::store).orElse("")));
            OutputFolder output = new OutputFolder(folder, lock, wanted.with("batches", store), resumed, existed);
            if (!output.replacing) {
                output.begin();
            }
            return output;
        } catch (RuntimeException e) {
            RuntimeException failure = lock.folder().explain(e);
            lock.close();
            throw failure;
        }
    }

    /** Replaces documents of a finished run, made from its record under the folder's lock and given by name. */
    public static void rewrite(
            Folder folder, Function<RunRecord, Map<String, String>> documents, Consumer<String> listener) {
        // Asked first so that a stranger's folder gets no lock file, and again because a run may have begun since.
        FolderContents.finished(folder);
        try (FolderLock lock = FolderLock.acquire(folder, STATE, listener)) {
            Staging staging = new Staging(lock.folder(), STAGING);
            staging.publish(staging.texts(documents.apply(FolderContents.finished(folder))));
            lock.folder().delete(STAGING);
        }
    }

    private static boolean resumes(Folder folder, RunRecord earlier, RunRecord wanted, boolean overwrite) {
        if (!overwrite) {
            earlier.requireReadable(folder.location());
        }
        List<String> differences = new ArrayList<>(earlier.differences(wanted));
        if (earlier.isComplete() && wanted.replicates() < earlier.replicates()) {
            differences.add("bootstrap.replicates was " + earlier.replicates() + " and is now " + wanted.replicates()
                    + ", and can only grow");
        }
        if (overwrite) {
            // The same command, run again after a crash, should not start from nothing.
            return differences.isEmpty()
                    && !earlier.isComplete()
                    && earlier.json().block("versions").equals(wanted.json().block("versions"));
        }
        if (!differences.isEmpty()) {
            throw new InputException("The folder " + folder.location() + " holds a run of a different job or data: "
                    + differences.stream().limit(8).collect(Collectors.joining("; "))
                    + ". Pass --overwrite to replace it, or choose another folder with --out.");
        }
        return true;
    }

    /** Differs from the store that it replaces, yet is found again if the run dies before it has taken over. */
    private static String newStore(RunRecord wanted, String replaced) {
        return STATE + "/" + STORES
                + HexFormat.of()
                        .toHexDigits(RandomStream.key(
                                wanted.identity() + replaced + wanted.json().block("versions")));
    }

    /** The store of this run's fits. Work in it that belongs elsewhere is refused only if the run resumes without overwriting. */
    public SavedWork.Claim savedWork(Map<String, Provenance> current, boolean overwrite) {
        return new SavedWork.Claim(
                new CheckpointStore(folder, record.store()),
                current,
                this::reportedFits,
                overwrite || resumed.isEmpty(),
                resumed.filter(record::hasFormulasOf).isPresent());
    }

    private Map<String, Provenance> reportedFits() {
        Map<String, Provenance> fits = new HashMap<>();
        if (resumed.filter(RunRecord::isComplete).isEmpty()) {
            return fits;
        }
        try {
            Tables tables = new FolderTables(folder);
            tables.read(
                    ResultTable.FITS,
                    row -> fits.put(
                            row.spec(),
                            new Provenance(
                                    "", "", "", 0, row.number("log_lik"), new HashMap<>(), new ArrayList<>(), "")));
            tables.read(ResultTable.ESTIMATES, fits, (fit, row) -> {
                fit.parameters().put(row.text("term"), row.number("estimate"));
                fit.terms().add(row.text("term"));
            });
            return fits;
        } catch (InputException lost) { // Running the job again is how a lost table is restored.
            return Map.of();
        }
    }

    /** Whether {@link #begin} would remove an earlier run's record and results. */
    public boolean holdsEarlierRun() {
        return !begun && FolderContents.read(folder).isPresent();
    }

    public Staging staging() {
        return new Staging(folder, STAGING);
    }

    public RunRecord record() {
        return record;
    }

    /** Marks the folder as this run's and unfinished, and removes the results of any earlier one. */
    public void begin() {
        if (begun) {
            return;
        }
        write(record);
        begun = true;
        for (String name : replacing ? FolderContents.results() : List.<String>of()) {
            if (name.endsWith(".parquet")) {
                Requests.forEach(
                        folder.list(name).stream()
                                .filter(part -> part.matches(PART))
                                .toList(),
                        part -> folder.delete(name + "/" + part));
                deleteIfEmpty(folder, name);
            } else if (folder.isFile(name)) {
                folder.delete(name);
            }
        }
        folder.list(STATE).stream()
                .map(name -> STATE + "/" + name)
                .filter(name ->
                        name.equals(STAGING) || (name.startsWith(STATE + "/" + STORES) && !name.equals(record.store())))
                .forEach(folder::delete);
    }

    /** Moves the results into place, and last the record that says so. */
    public void finish(List<Staging.File> files, RunRecord finished) {
        staging().publish(files);
        write(finished);
        folder.delete(STAGING);
    }

    /** Leaves no trace of a run that ends before it has anything to show, so that the mended job is not refused. */
    public void abandon() {
        if (!replacing) {
            folder.delete(RECORD);
            folder.delete(STATE);
            if (!existed) {
                // The lease went with the rest of the state.
                deleteIfEmpty(unlocked, "");
            }
        } else if (resumed.isEmpty()) {
            folder.delete(record.store());
        }
    }

    private static void deleteIfEmpty(Folder folder, String name) {
        if (folder.list(name).isEmpty()) {
            folder.delete(name);
        }
    }

    private void write(RunRecord content) {
        folder.write(
                STATE + "/" + RECORD,
                out -> out.write(RunRecord.render(content.json()).getBytes(StandardCharsets.UTF_8)));
        folder.move(STATE + "/" + RECORD, RECORD);
    }

    /** See {@link Folder#explain}. */
    public RuntimeException explain(RuntimeException failure) {
        return folder.explain(failure);
    }

    @Override
    public void close() {
        lock.close();
    }
}
