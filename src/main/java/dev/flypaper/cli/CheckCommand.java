package dev.flypaper.cli;

import dev.flypaper.api.InputException;
import dev.flypaper.data.Source;
import dev.flypaper.engine.Binding;
import dev.flypaper.engine.Session;
import dev.flypaper.engine.Study;
import dev.flypaper.job.Job;
import dev.flypaper.model.Words;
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
        try (Session session = open(job, host)) {
            session.sources().stream()
                    .map(Source::description)
                    .distinct()
                    .forEach(lines -> lines.forEach(terminal::print));
            terminal.print(session.describeMode());
            List<String> lastTerms = List.of();
            for (Study study : session.studies()) {
                terminal.print("");
                terminal.print(ResultsView.heading(study));
                Messages.of(study).stream()
                        .filter(Messages.Message::isInfo)
                        .forEach(message -> terminal.print("  " + message.text()));
                List<String> terms = study.binding().map(Binding::terms).orElse(List.of());
                if (!terms.isEmpty()) {
                    terminal.print("  Terms: " + (terms.equals(lastTerms) ? "as above" : String.join(", ", terms)));
                    lastTerms = terms;
                }
            }
            new Notices(terminal, session).tellNew();
            long faulty =
                    session.studies().stream().filter(Study::hasInputFault).count();
            if (faulty > 0) {
                throw new InputException(
                        faulty + " of " + Words.count(session.studies().size(), "specification")
                                + " cannot be fitted. A run would report those and fit the rest.");
            }
            terminal.print("");
            terminal.print("The job is valid: " + Words.count(session.studies().size(), "specification") + ".");
            return 0;
        }
    }
}
