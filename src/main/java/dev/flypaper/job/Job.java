package dev.flypaper.job;

import dev.flypaper.api.InputException;
import dev.flypaper.message.Labelled;
import dev.flypaper.message.MessageText;
import dev.flypaper.message.Notice;
import dev.flypaper.model.ModelSpec;
import dev.flypaper.model.Settings;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A validated job.
 *
 * @param resolved its keys after overrides and substitutions, with the bootstrap's defaults spelled out
 * @param broadcastLimit the most bytes that {@code auto} broadcasts, if the job sets that
 */
public record Job(
        JobText text,
        Settings resolved,
        List<Specification> specifications,
        Mode mode,
        OptionalLong broadcastLimit,
        String output,
        List<Notice> warnings) {

    /** Where the rows are kept. */
    public enum Mode implements Labelled {
        AUTO,
        BROADCAST,
        PARTITIONED
    }

    /** Validates a job, with a function that reads each model block. */
    public static Job read(JobText text, Function<Settings, ModelSpec> models) {
        Settings job = text.parse()
                .allow("data", "model", "bootstrap", "starts", "derived", "grid", "surfaces", "engine", "output");
        Settings engine = job.block("engine").allow("mode", "broadcast-megabytes");
        Mode mode = engine.choice("mode", Mode.class);
        long megabytes = engine.whole("broadcast-megabytes", -1, 0, 1L << 20);
        SpecificationGrid grid = new SpecificationGrid(job);
        List<Specification> specifications = grid.expand(text.folder(), models);
        double points = specifications.stream()
                .flatMap(each -> each.surfaces().stream())
                .mapToDouble(Surface::points)
                .sum();
        JobLimits.require(points, JobLimits.SURFACE_POINTS, "The job has", "surface points");
        Settings bootstrap = job.block("bootstrap");
        Job read = new Job(
                text,
                job.with(
                        "bootstrap",
                        BootstrapOptions.read(bootstrap).spelledOut(bootstrap).values()),
                specifications,
                mode,
                megabytes < 0 ? OptionalLong.empty() : OptionalLong.of(megabytes << 20),
                job.optionalText("output").orElse("out/" + text.name()),
                grid.overlaps());
        if (mode == Mode.PARTITIONED) {
            read.requirePartitionable("engine.mode is partitioned", "");
        }
        return read;
    }

    /** The specification that {@code --spec} names, or else the first. */
    public Specification specification(@Nullable String id) {
        List<String> ids = specifications.stream().map(Specification::id).toList();
        if (id != null && !ids.contains(id)) {
            throw new InputException("--spec cannot be '" + id + "'." + MessageText.choices(id, ids));
        }
        return specifications.get(id == null ? 0 : ids.indexOf(id));
    }

    /** One of its specifications alone, with its rows in one place. */
    public Job only(Specification specification) {
        return new Job(text, resolved, List.of(specification), Mode.BROADCAST, broadcastLimit, output, List.of());
    }

    /** Refuses a scheme that needs all the rows in one place. */
    public void requirePartitionable(String reason, String alternative) {
        for (Specification specification : specifications) {
            if (specification.bootstrap().replicates() > 0) {
                specification.bootstrap().requirePartitionable(reason, alternative);
            }
        }
    }
}
