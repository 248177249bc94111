package dev.flypaper.cli;

import dev.flypaper.api.InputException;
import dev.flypaper.data.DataSource;
import dev.flypaper.engine.BoundSpecification;
import dev.flypaper.engine.PreparedJob;
import dev.flypaper.engine.SpecificationState;
import dev.flypaper.job.Job;
import dev.flypaper.message.MessageText;
import dev.flypaper.results.Messages;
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
        try (PreparedJob session = open(job, host)) {
            session.sources().stream()
                    .map(DataSource::description)
                    .distinct()
                    .forEach(lines -> lines.forEach(terminal::print));
            terminal.print(session.describeMode());
            List<String> lastTerms = List.of();
            for (SpecificationState study : session.studies()) {
                terminal.print("");
                terminal.print(ResultsView.heading(study));
                Messages.of(study).stream()
                        .filter(Messages.Message::isInfo)
                        .forEach(message -> terminal.print("  " + message.text()));
                List<String> terms =
                        study.binding().map(BoundSpecification::terms).orElse(List.of());
                if (!terms.isEmpty()) {
                    terminal.print("  Terms: " + (terms.equals(lastTerms) ? "as above" : String.join(", ", terms)));
                    lastTerms = terms;
                }
            }
            new WarningPrinter(terminal, session).tellNew();
            long faulty = session.studies().stream()
                    .filter(SpecificationState::hasInputFault)
                    .count();
            if (faulty > 0) {
                throw new InputException(
                        faulty + " of " + MessageText.count(session.studies().size(), "specification")
                                + " cannot be fitted. A run would report those and fit the rest.");
            }
            terminal.print("");
            terminal.print(
                    "The job is valid: " + MessageText.count(session.studies().size(), "specification") + ".");
            return 0;
        }
    }
}
