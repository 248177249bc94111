package dev.flypaper.run;

import dev.flypaper.api.InputException;
import dev.flypaper.data.Source;
import dev.flypaper.engine.Binding;
import dev.flypaper.engine.Observer;
import dev.flypaper.engine.Session;
import dev.flypaper.engine.Study;
import dev.flypaper.job.Job;
import dev.flypaper.job.Specification;
import dev.flypaper.model.Fit;
import dev.flypaper.model.Variable;
import dev.flypaper.model.Words;
import dev.flypaper.results.Csv;
import dev.flypaper.results.Messages;
import dev.flypaper.storage.Folder;
import dev.flypaper.storage.Locations;
import dev.flypaper.storage.Platform;
import dev.flypaper.storage.StorageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** Writes a specification's rows with their outcomes drawn from its likelihood. */
public final class Simulation {

    private final Platform platform;
    private final Job job;
    private final Specification specification;
    private final Observer observer;

    public Simulation(Platform platform, Job job, Specification specification, Observer observer) {
        this.platform = platform;
        this.job = job.only(specification);
        this.specification = specification;
        this.observer = observer;
    }

    /** Returns how many rows it wrote. */
    public long write(String file, OptionalLong rows) {
        Variable outcome = specification
                .model()
                .outcome()
                .orElseThrow(() -> new InputException("simulate needs a likelihood model, but "
                        + specification.settings().block("model").text("type") + " is fitted by least squares."));
        Folder folder = Folder.parentOf(file, platform.hadoop());
        refuseToReplaceInput(folder, Locations.name(file));
        Source plain = Source.read(platform, specification.data());
        boolean absent = isAbsent(outcome.expression(), plain);
        // A model that is wholly fixed needs no outcome, so any valid one may stand in.
        String standIn = specification.settings().block("model").texts("levels").stream()
                .findFirst()
                .map(level -> "'" + level.replace("\\", "\\\\").replace("'", "\\'") + "'")
                .orElse("1");
        Source source =
                absent ? Source.read(platform, specification.data().withColumn(outcome.expression(), standIn)) : plain;
        try (Session session = new Session(platform, job, options -> source)) {
            Study study = session.studies().get(0);
            Binding<?> binding = study.binding().orElseThrow();
            List<String> free = new ArrayList<>(
                    binding.terms().subList(0, binding.estimator().parameterCount()));
            free.removeAll(specification.model().fixed().orElseThrow().keySet());
            if (absent && !free.isEmpty()) {
                throw new InputException("model.outcome '" + outcome.expression() + "' is not a column."
                        + Words.suggestion(outcome.expression(), plain.columns())
                        + " To simulate without one, model.fixed must hold these too: " + Words.list(free) + ".");
            }
            Fit<?> fit = session.fit(binding);
            Messages.of(study).forEach(message -> observer.inform(message.text()));
            (absent ? List.<String>of() : fit.findings().warnings()).forEach(observer::warn);
            long count = rows.orElse(binding.census().individuals());
            session.visit(
                    binding,
                    frame -> folder.write(Locations.name(file), out -> {
                        Csv csv = new Csv(out);
                        new SimulatedSheet(
                                        specification,
                                        source,
                                        binding.sampling().individuals(frame),
                                        fit,
                                        csv)
                                .fill(count);
                        csv.flush();
                        if (csv.guarded() > 0) {
                            observer.warn(Words.count(csv.guarded(), "label")
                                    + " began like a spreadsheet formula, and got a leading apostrophe.");
                        }
                    }));
            return count;
        }
    }

    private boolean isAbsent(String outcome, Source source) {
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
