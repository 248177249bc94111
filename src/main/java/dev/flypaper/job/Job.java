package dev.flypaper.job;

import dev.flypaper.api.InputException;
import dev.flypaper.inference.intervals.IntervalType;
import dev.flypaper.io.Locations;
import dev.flypaper.message.Labelled;
import dev.flypaper.message.MessageText;
import dev.flypaper.message.Notice;
import dev.flypaper.model.ModelSpec;
import dev.flypaper.model.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A validated job.
 *
 * @param files the job file, if it has one, and every file that it includes
 * @param written its keys after overrides and substitutions
 * @param resolved the same, with the bootstrap's defaults spelled out
 * @param broadcastLimit the most bytes that {@code auto} broadcasts, if the job sets that
 */
public record Job(
        JobText text,
        List<String> files,
        Settings written,
        Settings resolved,
        List<Specification> specifications,
        Mode mode,
        OptionalLong broadcastLimit,
        String output,
        List<Notice> warnings) {

    /** An include that the HOCON library reads by itself, from the working folder. */
    private static final Pattern NAMED_FILE =
            Pattern.compile("include\\s+(?:required\\s*\\(\\s*)?(?:file|url)\\s*\\(\\s*\"([^\"]+)\"");

    /** Where the rows are kept. */
    public enum Mode implements Labelled {
        AUTO,
        BROADCAST,
        PARTITIONED
    }

    /** Validates a job, with a function that reads each model block. */
    public static Job read(JobText text, Function<Settings, ModelSpec> models) {
        List<String> files = new ArrayList<>(text.location().isEmpty() ? List.of() : List.of(text.location()));
        files.addAll(namedFiles(text.text()));
        UnaryOperator<String> recording = name -> {
            String included = text.reader().apply(name);
            files.add(name);
            files.addAll(namedFiles(included));
            return included;
        };
        Settings job = new JobText(text.location(), text.folder(), text.text(), text.overrides(), recording)
                .parse()
                .allow(
                        "data",
                        "model",
                        "bootstrap",
                        "starts",
                        "derived",
                        "tests",
                        "compare",
                        "predictions",
                        "table",
                        "grid",
                        "surfaces",
                        "engine",
                        "output");
        job.distinctTexts("compare");
        job.flag("predictions");
        TableOptions.of(job);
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
        Settings bootstrap = BootstrapOptions.read(job.block("bootstrap")).spelledOut(job.block("bootstrap"));
        List<List<IntervalType>> methods = specifications.stream()
                .map(each -> each.bootstrap().intervals())
                .distinct()
                .toList();
        if (methods.size() == 1 && !bootstrap.has("intervals")) {
            bootstrap = bootstrap.with(
                    "intervals",
                    methods.get(0).stream().map(IntervalType::label).toList());
        }
        Job read = new Job(
                text,
                files.stream().map(Locations::absolute).distinct().toList(),
                job,
                job.with("bootstrap", bootstrap.values()),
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

    private static List<String> namedFiles(String hocon) {
        return NAMED_FILE.matcher(hocon).results().map(match -> match.group(1)).toList();
    }

    public boolean predicts() {
        return resolved.flag("predictions");
    }

    /** The terms to follow across each group of specifications. */
    public List<String> compared() {
        return resolved.texts("compare");
    }

    /** The specification that {@code --spec} names, or else the first. */
    public Specification specification(@Nullable String id) {
        List<String> ids = specifications.stream().map(Specification::id).toList();
        if (id != null && !ids.contains(id)) {
            throw new InputException("--spec cannot be '" + id + "'." + MessageText.choices(id, ids));
        }
        return specifications.get(id == null ? 0 : ids.indexOf(id));
    }

    /** With each specification changed, once its data's columns are known. */
    public Job with(UnaryOperator<Specification> change) {
        return new Job(
                text,
                files,
                written,
                resolved,
                specifications.stream().map(change).toList(),
                mode,
                broadcastLimit,
                output,
                warnings);
    }

    /** One of its specifications alone, with its rows in one place. */
    public Job only(Specification specification) {
        return new Job(
                text,
                files,
                written,
                resolved.without("compare", "table"),
                List.of(specification),
                Mode.BROADCAST,
                broadcastLimit,
                output,
                List.of());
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
