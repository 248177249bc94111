package dev.flypaper.cli;

import dev.flypaper.data.DataSource;
import dev.flypaper.engine.PreparedJob;
import dev.flypaper.engine.RunResult;
import dev.flypaper.io.Folder;
import dev.flypaper.job.Job;
import dev.flypaper.job.TableOptions;
import dev.flypaper.message.FitException;
import dev.flypaper.render.console.ResultsView;
import dev.flypaper.render.console.WarningPrinter;
import dev.flypaper.results.RunTables;
import dev.flypaper.run.Destination;
import dev.flypaper.run.Inputs;
import dev.flypaper.run.Run;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "run",
        description = "Fits and bootstraps a job, and writes its tables and report. Run again, it resumes.")
final class RunCommand extends JobCommand {
    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "The output folder. By default the job's output, or out/ and its name.")
    private @Nullable String out;

    @Option(names = "--overwrite", description = "Replaces earlier results in the folder. It touches no other file.")
    private boolean overwrite;

    RunCommand(Terminal terminal) {
        super(terminal);
    }

    @Override
    int execute(Job job, SparkHost host) {
        long began = System.nanoTime();
        host.startSoon();
        Folder folder = Folder.onDefaultFileSystem(out == null ? job.output() : out, host.hadoop());
        Destination destination = Destination.checked(host, folder, Inputs.of(job, host, terminal::inform), overwrite);
        try (PreparedJob prepared = PreparedJob.open(
                host, job, options -> DataSource.read(host, options), destination.dropsIncompleteRows())) {
            WarningPrinter warnings =
                    new WarningPrinter(terminal::warn, job.specifications().size());
            warnings.tellNew(new RunTables(RunResult.unfitted(prepared)));
            RunResult result = new Run(prepared, terminal, began).into(destination, Map.of(), SparkLog::content);
            new ResultsView(terminal::print, TableOptions.of(job.resolved())).print(new RunTables(result));
            warnings.tellNew(new RunTables(result));
            terminal.print("Results are in " + folder.location() + ". Start with report.html.");
            if (result.specifications().stream()
                    .allMatch(each -> each.fitted().fit().isEmpty())) {
                throw new FitException("No specification could be fitted.");
            }
            return 0;
        }
    }
}
