package dev.flypaper.cli;

import dev.flypaper.api.InputException;
import dev.flypaper.job.Job;
import dev.flypaper.job.Specification;
import dev.flypaper.message.MessageText;
import dev.flypaper.run.Simulation;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "simulate", description = "Writes the data as CSV with outcomes drawn from the fitted or fixed model.")
final class SimulateCommand extends JobCommand {
    @Option(names = "--out", paramLabel = "FILE", required = true, description = "The CSV file to write or replace.")
    private String out = "";

    @Option(names = "--rows", paramLabel = "N", description = "How many rows. By default, those that the model uses.")
    private @Nullable Long rows;

    @Option(names = "--spec", paramLabel = "ID", description = "The specification, when the job has several.")
    private @Nullable String id;

    SimulateCommand(Terminal terminal) {
        super(terminal);
    }

    @Override
    int execute(Job job, SparkHost host) {
        if (rows != null && rows < 1) {
            throw new InputException("--rows is " + rows + ", but must be 1 or more.");
        }
        if (out.toLowerCase(Locale.ROOT).matches(".*(\\.(parquet|xlsx|dta|gz|tsv|conf)|/)")) {
            throw new InputException(
                    "--out is " + out + ", but simulate writes one CSV file. Give a name that ends in .csv.");
        }
        if (id == null && job.specifications().size() > 1) {
            List<String> ids =
                    job.specifications().stream().map(Specification::id).toList();
            throw new InputException(
                    "Choose one of the job's specifications with --spec: " + MessageText.list(ids) + ".");
        }
        long written = new Simulation(host, job, job.specification(id), terminal)
                .write(out, rows == null ? OptionalLong.empty() : OptionalLong.of(rows));
        terminal.print("Wrote " + MessageText.count(written, "simulated row") + " to " + out + ".");
        return 0;
    }
}
