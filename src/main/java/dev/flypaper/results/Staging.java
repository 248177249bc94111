package dev.flypaper.results;

import dev.flypaper.engine.PreparedJob;
import dev.flypaper.engine.RunResult;
import dev.flypaper.io.Folder;
import dev.flypaper.io.Requests;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;

/**
 * Where result files are written, each under a name of its own, before the driver moves them into place. So a retried or
 * speculative task never leaves a second copy of its rows in a table.
 */
public record Staging(Folder folder, String path) implements Serializable {
    /** A staged file, and its final name. */
    public record File(String staged, String name) implements Serializable {}

    /** Every table of a finished run. */
    public List<File> tables(PreparedJob job, RunResult run) {
        Tables tables = new RunTables(run);
        List<File> files = new ArrayList<>(DrawsWriter.write(job.runner(), run, this));
        if (job.job().predicts()) {
            files.addAll(PredictionsWriter.write(job, run, this));
        }
        for (ResultTable table : ResultTable.values()) {
            if (!table.isLarge()) {
                files.add(parquet(table, 0, sink -> tables.scan(table, sink)));
                files.add(write(table.csv(), out -> {
                    Csv csv = new Csv(out);
                    csv.add(table.columns().stream()
                            .map(ResultTable.Column::name)
                            .toArray());
                    tables.scan(table, csv);
                    csv.flush();
                }));
            }
        }
        return files;
    }

    /** Documents, given by name. */
    public List<File> texts(Map<String, String> documents) {
        return documents.entrySet().stream()
                .map(text ->
                        write(text.getKey(), out -> out.write(text.getValue().getBytes(StandardCharsets.UTF_8))))
                .toList();
    }

    /** Moves files into place. */
    void publish(List<File> files) {
        List<String> tables = files.stream()
                .filter(file -> file.name().contains("/"))
                .map(file -> file.name().substring(0, file.name().lastIndexOf('/')))
                .distinct()
                .toList();
        Requests.forEach(tables, folder::makeFolder);
        Requests.forEach(files, file -> folder.move(file.staged(), file.name()));
    }

    File parquet(ResultTable table, int part, Consumer<? super ParquetTableWriter> rows) {
        return write(partName(table, part), out -> ParquetTableWriter.write(table, out, rows));
    }

    static String partName(ResultTable table, int part) {
        return String.format(Locale.ROOT, "%s/part-%05d.parquet", table.parquet(), part);
    }

    private File write(String name, Folder.Content content) {
        File file = new File(path + "/" + UUID.randomUUID() + "-" + name.replace('/', '-'), name);
        folder.write(file.staged(), content);
        return file;
    }
}
