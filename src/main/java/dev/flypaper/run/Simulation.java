package dev.flypaper.run;

import dev.flypaper.api.InputException;
import dev.flypaper.data.DataSource;
import dev.flypaper.engine.PreparedJob;
import dev.flypaper.engine.ProgressListener;
import dev.flypaper.engine.backend.BoundSpecification;
import dev.flypaper.io.Folder;
import dev.flypaper.io.Locations;
import dev.flypaper.job.Job;
import dev.flypaper.job.Specification;
import dev.flypaper.message.MessageText;
import dev.flypaper.message.Notice;
import dev.flypaper.model.Estimator;
import dev.flypaper.model.Fit;
import dev.flypaper.model.OutcomeSimulator;
import dev.flypaper.model.Variable;
import dev.flypaper.results.Csv;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.WeightedSample;
import dev.flypaper.spark.SparkProvider;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

/** Writes a specification's rows with their outcomes drawn from its model. */
public record Simulation(SparkProvider provider, Job job, Specification specification, ProgressListener listener) {
    private record Fitted(OutcomeSimulator simulator, List<Notice> warnings) {
        static <B> Fitted of(Estimator<B> estimator, WeightedSample<B> rows) {
            Fit<B> fit = estimator.fit(rows);
            return new Fitted(
                    estimator.simulator(rows, fit.estimate()).orElseThrow(),
                    fit.diagnostics().warnings());
        }
    }

    /** Returns how many rows it wrote. */
    public long write(String file, OptionalLong rows) {
        if (!specification.model().simulates()) {
            throw new InputException("simulate serves linear and the likelihood models, but not "
                    + specification.settings().block("model").text("type") + ".");
        }
        Variable outcome = specification.model().outcomes().get(0);
        Folder folder = Folder.parentOf(file, provider.hadoop());
        String name = Locations.name(file);
        if (folder.exists(name) && !folder.isFile(name)) {
            throw new InputException("--out names " + file + ", which is a folder. Name a file.");
        }
        Inputs.of(job, provider, listener::inform).protect(provider.hadoop(), folder, List.of(name));
        DataSource plain = DataSource.read(provider, specification.data());
        boolean absent = specification.model().fixed().isPresent() && isAbsent(outcome.expression(), plain);
        // A model that is wholly fixed needs no outcome, so any valid one may stand in.
        String standIn = specification.model().placeholderOutcome();
        DataSource source = absent
                ? DataSource.read(provider, specification.data().withColumn(outcome.expression(), standIn))
                : plain;
        try (plain;
                PreparedJob prepared = PreparedJob.open(provider, job.only(specification), options -> source)) {
            BoundSpecification<?> bound = prepared.bound().get(0);
            List<String> free =
                    new ArrayList<>(bound.terms().subList(0, bound.estimator().parameterCount()));
            free.removeAll(specification.model().fixed().orElse(Map.of()).keySet());
            if (absent && !free.isEmpty()) {
                throw new InputException(outcome.key() + " '" + outcome.expression() + "' is not a column."
                        + MessageText.suggestion(outcome.expression(), plain.columns())
                        + " To simulate without one, model.fixed must hold these too: " + MessageText.list(free) + ".");
            }
            Fitted fit = prepared.onSample(bound, Fitted::of);
            prepared.specifications().get(0).notices().forEach(notice -> listener.inform(notice.text()));
            (absent ? List.<Notice>of() : fit.warnings()).forEach(warning -> listener.warn(warning.text()));
            long count = rows.orElse(bound.counts().individuals());
            prepared.visit(
                    bound,
                    frame -> folder.write(
                            name,
                            out -> write(
                                    source,
                                    bound.sampling().individuals(frame),
                                    fit.simulator(),
                                    count,
                                    new Csv(out))));
            return count;
        }
    }

    private void write(DataSource source, ModelFrame individuals, OutcomeSimulator simulator, long count, Csv csv)
            throws IOException {
        new SimulatedCsvWriter(specification, source, individuals, simulator, csv)
                .fill(count)
                .forEach(listener::warn);
        csv.flush();
        if (csv.guarded() > 0) {
            listener.warn(MessageText.count(csv.guarded(), "label")
                    + " began like a spreadsheet formula, and got a leading apostrophe.");
        }
    }

    private boolean isAbsent(String outcome, DataSource source) {
        return outcome.matches("\\p{L}\\w*")
                && !specification.settings().block("data").block("columns").has(outcome)
                && source.columns().stream()
                        .noneMatch(column -> column.replaceAll("\\W+", "_").equalsIgnoreCase(outcome));
    }
}
