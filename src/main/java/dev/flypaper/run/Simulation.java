package dev.flypaper.run;

import dev.flypaper.api.InputException;
import dev.flypaper.data.DataSource;
import dev.flypaper.engine.BoundSpecification;
import dev.flypaper.engine.PreparedJob;
import dev.flypaper.engine.ProgressListener;
import dev.flypaper.engine.SpecificationState;
import dev.flypaper.io.Folder;
import dev.flypaper.io.Locations;
import dev.flypaper.job.Job;
import dev.flypaper.job.Specification;
import dev.flypaper.message.MessageText;
import dev.flypaper.message.Notice;
import dev.flypaper.message.StorageException;
import dev.flypaper.model.Fit;
import dev.flypaper.model.Variable;
import dev.flypaper.results.Csv;
import dev.flypaper.results.Messages;
import dev.flypaper.spark.SparkProvider;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** Writes a specification's rows with their outcomes drawn from its likelihood. */
public final class Simulation {

    private final SparkProvider platform;
    private final Job job;
    private final Specification specification;
    private final ProgressListener observer;

    public Simulation(SparkProvider platform, Job job, Specification specification, ProgressListener observer) {
        this.platform = platform;
        this.job = job.only(specification);
        this.specification = specification;
        this.observer = observer;
    }

    /** Returns how many rows it wrote. */
    public long write(String file, OptionalLong rows) {
        if (specification.model().fixed().isEmpty()) {
            throw new InputException("simulate needs a likelihood model, but "
                    + specification.settings().block("model").text("type") + " is fitted by least squares.");
        }
        Variable outcome = specification.model().outcomes().get(0);
        Folder folder = Folder.parentOf(file, platform.hadoop());
        refuseToReplaceInput(folder, Locations.name(file));
        DataSource plain = DataSource.read(platform, specification.data());
        boolean absent = isAbsent(outcome.expression(), plain);
        // A model that is wholly fixed needs no outcome, so any valid one may stand in.
        String standIn = specification.model().placeholderOutcome();
        DataSource source = absent
                ? DataSource.read(platform, specification.data().withColumn(outcome.expression(), standIn))
                : plain;
        try (PreparedJob session = new PreparedJob(platform, job, options -> source)) {
            SpecificationState study = session.studies().get(0);
            BoundSpecification<?> binding = study.binding().orElseThrow();
            List<String> free = new ArrayList<>(
                    binding.terms().subList(0, binding.estimator().parameterCount()));
            free.removeAll(specification.model().fixed().orElseThrow().keySet());
            if (absent && !free.isEmpty()) {
                throw new InputException("model.outcome '" + outcome.expression() + "' is not a column."
                        + MessageText.suggestion(outcome.expression(), plain.columns())
                        + " To simulate without one, model.fixed must hold these too: " + MessageText.list(free) + ".");
            }
            Fit<?> fit = session.fit(binding);
            Messages.of(study).forEach(message -> observer.inform(message.text()));
            (absent ? List.<Notice>of() : fit.diagnostics().warnings())
                    .forEach(warning -> observer.warn(warning.text()));
            long count = rows.orElse(binding.census().individuals());
            session.visit(
                    binding,
                    frame -> folder.write(Locations.name(file), out -> {
                        Csv csv = new Csv(out);
                        new SimulatedCsvWriter(
                                        specification,
                                        source,
                                        binding.sampling().individuals(frame),
                                        fit,
                                        csv)
                                .fill(count);
                        csv.flush();
                        if (csv.guarded() > 0) {
                            observer.warn(MessageText.count(csv.guarded(), "label")
                                    + " began like a spreadsheet formula, and got a leading apostrophe.");
                        }
                    }));
            return count;
        }
    }

    private boolean isAbsent(String outcome, DataSource source) {
        return outcome.matches("\\p{L}\\w*")
                && !specification.settings().block("data").block("columns").has(outcome)
                && source.columns().stream()
                        .noneMatch(column -> column.replaceAll("\\W+", "_").equalsIgnoreCase(outcome));
    }

    private void refuseToReplaceInput(Folder folder, String name) {
        Optional<String> path = specification.settings().block("data").optionalText("path");
        if (!folder.isLocal() || path.isEmpty() || !folder.exists(name)) {
            return;
        }
        try {
            Path target = Path.of(folder.location(), name);
            Path data = Path.of(job.text().folder()).resolve(path.get());
            if (Files.isDirectory(target)
                    || (Files.exists(data) && target.toRealPath().startsWith(data.toRealPath()))) {
                throw new InputException(
                        "--out names " + target + ", which is a folder or the job's own data. Choose another file.");
            }
        } catch (IOException e) {
            throw new StorageException("Cannot read " + name + ": " + e.getMessage(), e);
        }
    }
}
