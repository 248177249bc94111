package dev.flypaper.cli;

import dev.flypaper.api.InputException;
import dev.flypaper.data.DataSource;
import dev.flypaper.engine.PreparedJob;
import dev.flypaper.engine.PreparedSpecification;
import dev.flypaper.engine.RunResult;
import dev.flypaper.engine.backend.BoundSpecification;
import dev.flypaper.job.Job;
import dev.flypaper.message.MessageText;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.render.RunOverview;
import dev.flypaper.render.console.ResultsView;
import dev.flypaper.render.console.WarningPrinter;
import dev.flypaper.results.RunTables;
import dev.flypaper.results.TableRow;
import dev.flypaper.results.Tables;
import dev.flypaper.run.Inputs;
import java.util.Iterator;
import java.util.List;
import picocli.CommandLine.Command;

@Command(
        name = "check",
        description = "Validates a job and its data, and lists its specifications and terms. It fits nothing.")
final class CheckCommand extends JobCommand {
    CheckCommand(Terminal terminal) {
        super(terminal);
    }

    @Override
    int execute(Job job, SparkHost host) {
        Inputs unused = Inputs.of(job, host, terminal::inform);
        try (PreparedJob prepared = open(job, host)) {
            prepared.sources().values().stream()
                    .map(DataSource::description)
                    .distinct()
                    .forEach(lines -> lines.forEach(terminal::print));
            prepared.tables().stream()
                    .flatMap(table -> table.looseMatches().stream())
                    .map(Notice::text)
                    .distinct()
                    .forEach(terminal::print);
            if (!prepared.isPlainlyLocal()) {
                terminal.print(prepared.describeMode());
            }
            Tables tables = new RunTables(RunResult.unfitted(prepared));
            Iterator<TableRow> fits = RunOverview.read(tables).fits().iterator();
            List<String> lastTerms = List.of();
            for (PreparedSpecification each : prepared.specifications()) {
                terminal.print("\n" + ResultsView.heading(fits.next()));
                each.notices().stream()
                        .filter(notice -> notice.code().level() == NoticeCode.Level.INFO)
                        .forEach(notice -> terminal.print("  " + notice.text()));
                List<String> terms = each.bound().map(BoundSpecification::terms).orElse(List.of());
                if (!terms.isEmpty()) {
                    terminal.print("  Terms: " + (terms.equals(lastTerms) ? "as above" : String.join(", ", terms)));
                    lastTerms = terms;
                }
            }
            int count = job.specifications().size();
            new WarningPrinter(terminal::warn, count).tellNew(tables);
            String all = MessageText.count(count, "specification");
            if (prepared.bound().size() < count) {
                throw new InputException(count - prepared.bound().size() + " of " + all
                        + " cannot be fitted. A run would report those and fit the rest.");
            }
            terminal.print("\nThe job is valid: " + all + ".");
            return 0;
        }
    }
}
