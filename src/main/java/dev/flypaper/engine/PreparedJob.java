package dev.flypaper.engine;

import dev.flypaper.api.InputException;
import dev.flypaper.data.ColumnRequest;
import dev.flypaper.data.DataSource;
import dev.flypaper.data.EvaluatedData;
import dev.flypaper.engine.backend.BoundSpecification;
import dev.flypaper.engine.backend.BroadcastBackend;
import dev.flypaper.engine.backend.ExecutionBackend;
import dev.flypaper.engine.backend.FitTask;
import dev.flypaper.engine.backend.PartitionedBackend;
import dev.flypaper.inference.resampling.Resampler;
import dev.flypaper.inference.resampling.SamplingDesign;
import dev.flypaper.inference.resampling.SamplingUnits;
import dev.flypaper.io.input.DataOptions;
import dev.flypaper.job.Job;
import dev.flypaper.job.Specification;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.Estimator;
import dev.flypaper.sample.Blocks;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.WeightedSample;
import dev.flypaper.spark.SparkProvider;
import dev.flypaper.spark.SparkTaskRunner;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A job whose data is read and whose specifications are bound to it. Nothing is fitted yet, and nothing written.
 *
 * @param sources each distinct set of data, and in {@code tables} what was evaluated on it
 * @param mode broadcast or partitioned
 * @param dropsIncompleteRows whether a row is dropped for a value that its model can do without, as in the first release
 */
public record PreparedJob(
        Job job,
        SparkTaskRunner runner,
        Map<DataOptions, DataSource> sources,
        List<EvaluatedData> tables,
        Job.Mode mode,
        String modeReason,
        boolean dropsIncompleteRows,
        ExecutionBackend backend,
        List<PreparedSpecification> specifications)
        implements AutoCloseable {
    /** Reads each distinct set of data once. It throws if no specification is left to fit. */
    public static PreparedJob open(SparkProvider provider, Job written, Function<DataOptions, DataSource> opener) {
        return open(provider, written, opener, false);
    }

    /** The same, for a run that may have to keep the rows of its folder. */
    public static PreparedJob open(
            SparkProvider provider,
            Job written,
            Function<DataOptions, DataSource> opener,
            boolean dropsIncompleteRows) {
        SparkTaskRunner runner = new SparkTaskRunner(provider);

        Map<DataOptions, DataSource> sources = new LinkedHashMap<>();
        List<EvaluatedData> tables = new ArrayList<>();
        try {
            provider.describeJobs("reading the data");
            written.specifications().forEach(each -> sources.computeIfAbsent(each.data(), opener));
            Job job = written.with(each ->
                    each.among(Objects.requireNonNull(sources.get(each.data())).columns()));
            Map<DataOptions, List<ColumnRequest>> requests = job.specifications().stream()
                    .collect(Collectors.groupingBy(
                            Specification::data,
                            LinkedHashMap::new,
                            Collectors.flatMapping(each -> Binder.requests(each).stream(), Collectors.toList())));
            requests.forEach((options, wanted) ->
                    tables.add(EvaluatedData.of(Objects.requireNonNull(sources.get(options)), wanted)));
            long bytes = tables.stream().mapToLong(EvaluatedData::bytes).sum();
            long limit = job.broadcastLimit().orElseGet(runner::broadcastLimit);
            boolean fits = bytes <= limit;
            Job.Mode mode = job.mode() != Job.Mode.AUTO ? job.mode() : fits ? Job.Mode.BROADCAST : Job.Mode.PARTITIONED;
            String reason = job.mode() != Job.Mode.AUTO
                    ? "the job sets engine.mode"
                    : "the data takes " + megabytes(bytes) + (fits ? ", within" : ", above") + " the limit of "
                            + megabytes(limit) + " for broadcasting";
            boolean broadcast = mode == Job.Mode.BROADCAST;
            if (!broadcast) {
                job.requirePartitionable(
                        "The rows must stay partitioned, since " + reason, ", or give Spark more memory");
            }
            ExecutionBackend backend =
                    broadcast ? new BroadcastBackend(runner, tables) : new PartitionedBackend(runner, tables);
            Map<DataOptions, Integer> tableOf = new HashMap<>();
            requests.keySet().forEach(options -> tableOf.put(options, tableOf.size()));
            provider.describeJobs("checking the specifications against the data");
            List<PreparedSpecification> bound =
                    new Binder(backend, dropsIncompleteRows).bindAll(job, tableOf, tables, broadcast);
            refuseIfAllAtFault(job, bound.stream().flatMap(each -> each.failure().stream()));
            return new PreparedJob(job, runner, sources, tables, mode, reason, dropsIncompleteRows, backend, bound);
        } catch (Throwable e) {
            // Spark throws checked exceptions that it does not declare, and a user's code may throw errors.
            release(tables, sources);
            throw e;
        }
    }

    private static String megabytes(long bytes) {
        return bytes < 1 << 20
                ? (bytes + 1023) / 1024 + " kB"
                : String.format(Locale.ROOT, "%,.0f MB", bytes / 1048576.0);
    }

    /** One specification's fault stops no other, but when all are at fault, so is the job. */
    static void refuseIfAllAtFault(Job job, Stream<Notice> failures) {
        List<String> faults = failures.filter(each -> each.code() == NoticeCode.INVALID_SPECIFICATION)
                .map(Notice::text)
                .toList();
        if (faults.size() == job.specifications().size()) {
            Map<String, String> firstWith = new LinkedHashMap<>();
            IntStream.range(0, faults.size())
                    .forEach(k -> firstWith.putIfAbsent(
                            faults.get(k), job.specifications().get(k).id()));
            String reasons = firstWith.entrySet().stream()
                    .limit(3)
                    .map(each -> "In '" + each.getValue() + "': " + each.getKey())
                    .collect(Collectors.joining("\n"));
            throw new InputException(
                    faults.size() == 1 ? faults.get(0) : "All " + faults.size() + " specifications fail. " + reasons);
        }
    }

    /** Those that did not fail, of which there is at least one. */
    public List<BoundSpecification<?>> bound() {
        return specifications.stream().flatMap(each -> each.bound().stream()).toList();
    }

    /** Whether it runs on this machine with all its rows in memory, so that there is nothing to say of its mode. */
    public boolean isPlainlyLocal() {
        return mode == Job.Mode.BROADCAST
                && job.mode() == Job.Mode.AUTO
                && runner.platform().isLocal();
    }

    public String describeMode() {
        return "Mode: " + mode.label() + ", because " + modeReason + ".";
    }

    /** About the job and the data as a whole. */
    List<Notice> notices() {
        Stream<Notice> ofData = tables.stream().flatMap(table -> table.warnings().stream());
        return Stream.concat(job.warnings().stream(), ofData).distinct().toList();
    }

    /** Visits the rows of one replicate's resample, in file order, with the weights that refit it. */
    public void visitResample(BoundSpecification<?> bound, long replicate, BiConsumer<long[], double[]> visitor) {
        SamplingDesign sampling = bound.sampling();
        Blocks<SamplingUnits> units =
                backend.frames(bound.table(), bound.selection()).map(sampling::units);
        Resampler.Draw draw = Resampler.of(bound.bootstrap().scheme(), bound.counts(), units)
                .draw(bound.bootstrap().seed(), replicate);
        visit(
                bound,
                frame -> visitor.accept(
                        frame.rowNumbers(), draw.weights(sampling.units(frame)).values()));
    }

    /** Visits a specification's rows in file order. */
    public void visit(BoundSpecification<?> bound, Consumer<ModelFrame> visitor) {
        backend.visit(bound.table(), bound.selection(), visitor);
    }

    /** Does some work on one specification's full sample, on the driver, saving nothing. */
    public <B, R> R onSample(BoundSpecification<B> bound, BiFunction<Estimator<B>, WeightedSample<B>, R> work) {
        runner.platform().describeJobs("fitting the full sample");
        FitTask<?, R> task = new FitTask<>(bound, sample -> work.apply(bound.estimator(), sample.rows()));
        return backend.run(List.of(List.of(task)), group -> {}).get(0);
    }

    @Override
    public void close() {
        try {
            backend.close();
        } finally {
            release(tables, sources);
        }
    }

    private static void release(List<EvaluatedData> tables, Map<DataOptions, DataSource> sources) {
        tables.forEach(EvaluatedData::close);
        sources.values().forEach(DataSource::close);
    }
}
