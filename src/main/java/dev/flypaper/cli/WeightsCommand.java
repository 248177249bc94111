package dev.flypaper.cli;

import dev.flypaper.api.InputException;
import dev.flypaper.engine.PreparedJob;
import dev.flypaper.engine.PreparedSpecification;
import dev.flypaper.engine.backend.BoundSpecification;
import dev.flypaper.job.Job;
import dev.flypaper.job.Specification;
import dev.flypaper.message.MessageText;
import dev.flypaper.message.Notice;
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
        Specification specification = job.specification(id);
        ResamplingScheme scheme = specification.bootstrap().scheme();
        if (scheme.redraws()) {
            throw new InputException(
                    "The " + scheme.label() + " scheme redraws outcomes, so it has no weights to print. Allowed: "
                            + ResamplingScheme.labels(each -> !each.redraws()) + ".");
        }
        try (PreparedJob prepared = open(job, host)) {
            PreparedSpecification chosen =
                    prepared.specifications().get(job.specifications().indexOf(specification));
            BoundSpecification<?> bound = chosen.bound()
                    .orElseThrow(() -> new InputException("In '" + specification.id() + "': "
                            + chosen.failure().map(Notice::text).orElse("")));
            if (scheme.has(ResamplingScheme.Property.VARIANCE_ONLY)
                    && replicate > bound.bootstrap().replicates()) {
                throw new InputException("--replicate is " + replicate + ", but the " + scheme.label() + " scheme has "
                        + MessageText.count(bound.bootstrap().replicates(), "replicate") + " here.");
            }
            if (prepared.mode() == Job.Mode.PARTITIONED) {
                bound.bootstrap().requirePartitionable("The rows are partitioned", "");
            }
            if (id == null && job.specifications().size() > 1) {
                terminal.inform("These are the weights of '" + bound.id()
                        + "', shared by specifications on the same rows. Choose another with --spec.");
            }
            terminal.print("row,weight");
            prepared.visitResample(bound, replicate, (rows, weights) -> {
                for (int i = 0; i < rows.length; i++) {
                    terminal.print(rows[i] + "," + Csv.number(weights[i]));
                }
            });
            return 0;
        }
    }
}
