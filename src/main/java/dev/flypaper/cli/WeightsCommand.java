package dev.flypaper.cli;

import dev.flypaper.api.InputException;
import dev.flypaper.engine.BoundSpecification;
import dev.flypaper.engine.PreparedJob;
import dev.flypaper.engine.SpecificationState;
import dev.flypaper.job.Job;
import dev.flypaper.model.ResamplingScheme;
import dev.flypaper.results.Csv;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "weights", description = "Prints one replicate's resample as row,weight, to refit it in R or Stata.")
final class WeightsCommand extends JobCommand {
    @Option(names = "--replicate", paramLabel = "R", required = true, description = "The replicate, from 1.")
    private long replicate;

    @Option(names = "--spec", paramLabel = "ID", description = "The specification. By default the first.")
    private @Nullable String id;

    WeightsCommand(Terminal terminal) {
        super(terminal);
    }

    @Override
    int execute(Job job, SparkHost host) {
        if (replicate < 1) {
            throw new InputException("--replicate is " + replicate + ", but replicates are numbered from 1.");
        }
        try (PreparedJob session = open(job, host)) {
            SpecificationState study = choose(session, id);
            BoundSpecification<?> binding = study.binding().orElseThrow();
            ResamplingScheme scheme = binding.bootstrap().scheme();
            if (scheme.redraws()) {
                throw new InputException(
                        "The " + scheme.label() + " scheme redraws outcomes, so it has no weights to print."
                                + " Allowed: pairs, poisson, bayesian.");
            }
            if (scheme == ResamplingScheme.PAIRS && session.mode() == Job.Mode.PARTITIONED) {
                throw new InputException(
                        "The pairs scheme needs all the rows in one place. Set bootstrap.scheme = poisson.");
            }
            if (id == null && session.studies().size() > 1) {
                terminal.inform("These are the weights of '" + study.id()
                        + "', shared by specifications on the same rows. Choose another with --spec.");
            }
            terminal.print("row,weight");
            session.visitResample(binding, replicate, (rows, weights) -> {
                for (int i = 0; i < rows.length; i++) {
                    terminal.print(rows[i] + "," + Csv.number(weights[i]));
                }
            });
            return 0;
        }
    }
}
