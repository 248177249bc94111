package dev.flypaper.cli;

import dev.flypaper.io.Folder;
import dev.flypaper.results.FolderTables;
import dev.flypaper.results.OutputFolder;
import dev.flypaper.run.Documents;
import dev.flypaper.run.Inputs;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.apache.hadoop.conf.Configuration;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "report",
        description = "Rebuilds report.html, table.tex and table.md from the tables of a finished run.")
final class ReportCommand implements Callable<Integer> {

    private final Terminal terminal;

    @Parameters(paramLabel = "DIR", description = "The run's output folder: a path or a URI.")
    private String location = "";

    @Option(
            names = "--conf",
            paramLabel = "SPARK_KEY=VALUE",
            description = "Sets a spark.hadoop. property, to reach a URI.")
    private Map<String, String> properties = new LinkedHashMap<>();

    ReportCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        Configuration hadoop = new SparkHost(null, properties).plainHadoop();
        Folder shared = Folder.onDefaultFileSystem(location, hadoop);
        Folder local = new Folder(location, hadoop);
        Folder folder = !shared.exists("") && local.exists("") ? local : shared;
        OutputFolder.rewrite(
                folder,
                record -> {
                    Map<String, String> documents = Documents.of(FolderTables.of(folder, record), record);
                    Inputs.of(record).protect(hadoop, folder, List.copyOf(documents.keySet()));
                    return documents;
                },
                terminal::inform);
        terminal.print("Wrote report.html, table.tex and table.md in " + folder.location() + ".");
        return 0;
    }
}
