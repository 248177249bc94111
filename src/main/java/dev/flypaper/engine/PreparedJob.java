package dev.flypaper.engine;

import dev.flypaper.api.InputException;
import dev.flypaper.data.DataSource;
import dev.flypaper.data.EvaluatedData;
import dev.flypaper.inference.resampling.MultiplierWeights;
import dev.flypaper.inference.resampling.PairsResampler;
import dev.flypaper.inference.resampling.SamplingDesign;
import dev.flypaper.inference.resampling.SamplingUnits;
import dev.flypaper.io.input.DataOptions;
import dev.flypaper.job.BootstrapOptions;
import dev.flypaper.job.Job;
import dev.flypaper.message.Notice;
import dev.flypaper.model.Fit;
import dev.flypaper.model.ResamplingScheme;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Weights;
import dev.flypaper.spark.SparkProvider;
import dev.flypaper.spark.SparkTaskRunner;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A job whose data is read and whose specifications are bound to it. Nothing is fitted yet, and nothing written. */
public final class PreparedJob implements AutoCloseable {

    private final Job job;
    private final SparkTaskRunner cluster;
    private final List<DataSource> sources = new ArrayList<>();
    private final List<EvaluatedData> tables = new ArrayList<>();
    private final List<SpecificationState> studies;
    private final Job.Mode mode;
    private final String modeReason;
    private final ExecutionBackend workplace;

    /** Reads each distinct set of data once. It throws if no specification is left to fit. */
    public PreparedJob(SparkProvider platform, Job job, Function<DataOptions, DataSource> opener) {
        this.job = job;
        cluster = new SparkTaskRunner(platform);
        studies = job.specifications().stream().map(SpecificationState::new).toList();
        Map<DataOptions, List<Integer>> users = IntStream.range(0, studies.size())
                .boxed()
                .collect(Collectors.groupingBy(
                        k -> job.specifications().get(k).data(), LinkedHashMap::new, Collectors.toList()));
        int[] tableOf = new int[studies.size()];
        users.forEach((options, numbers) -> {
            numbers.forEach(number -> tableOf[number] = tables.size());
            DataSource source = opener.apply(options);
            sources.add(source);
            tables.add(EvaluatedData.of(
                    source,
                    numbers.stream()
                            .map(k -> Binder.request(job.specifications().get(k)))
                            .toList()));
        });
        long bytes = tables.stream().mapToLong(EvaluatedData::bytes).sum();
        long limit = job.broadcastLimit().orElseGet(cluster::broadcastLimit);
        boolean fits = bytes <= limit;
        mode = job.mode() != Job.Mode.AUTO ? job.mode() : fits ? Job.Mode.BROADCAST : Job.Mode.PARTITIONED;
        modeReason = job.mode() != Job.Mode.AUTO
                ? "the job sets engine.mode"
                : "the data takes " + megabytes(bytes) + (fits ? ", within" : ", above") + " the limit of "
                        + megabytes(limit) + " for broadcasting";
        try {
            workplace = openWorkplace();
            bind(tableOf);
        } catch (RuntimeException e) {
            tables.forEach(EvaluatedData::close);
            throw e;
        }
    }

    private ExecutionBackend openWorkplace() {
        if (mode == Job.Mode.BROADCAST) {
            return new BroadcastBackend(cluster, tables);
        }
        job.requirePartitionable("The rows must stay partitioned, since " + modeReason, ", or give Spark more memory");
        return new PartitionedBackend(cluster, tables);
    }

    private void bind(int[] tableOf) {
        Binder binder = new Binder(workplace);
        IntStream numbers = IntStream.range(0, studies.size());
        (mode == Job.Mode.BROADCAST && studies.size() > 1 ? numbers.parallel() : numbers)
                .forEach(k -> binder.bind(
                        studies.get(k), tableOf[k], tables.get(tableOf[k]).formulas()));
        binder.refuseMistakes();
        refuseIfAllAtFault();
    }

    private static String megabytes(long bytes) {
        return bytes < 1 << 20
                ? (bytes + 1023) / 1024 + " kB"
                : String.format(Locale.ROOT, "%,.0f MB", bytes / 1048576.0);
    }

    /** One specification's fault stops no other, but when all are at fault, so is the job. */
    void refuseIfAllAtFault() {
        if (studies.stream().allMatch(SpecificationState::hasInputFault)) {
            SpecificationState first = studies.get(0);
            String where = studies.size() == 1
                    ? ""
                    : "All " + studies.size() + " specifications fail. In '" + first.id() + "': ";
            throw new InputException(where + first.failure().orElseThrow());
        }
    }

    public Job job() {
        return job;
    }

    public SparkTaskRunner cluster() {
        return cluster;
    }

    public List<DataSource> sources() {
        return sources;
    }

    public List<SpecificationState> studies() {
        return studies;
    }

    /** Broadcast or partitioned. */
    public Job.Mode mode() {
        return mode;
    }

    public String describeMode() {
        return "Mode: " + mode.label() + ", because " + modeReason + ".";
    }

    /** About the job and the data as a whole. */
    public List<String> warnings() {
        return Stream.concat(
                        job.warnings().stream().map(Notice::text),
                        tables.stream()
                                .flatMap(table -> table.warnings().stream().map(Notice::text)))
                .distinct()
                .toList();
    }

    /** Visits the rows of one replicate's resample, in file order, with the weights that refit it. */
    public void visitResample(BoundSpecification<?> binding, long replicate, BiConsumer<long[], double[]> visitor) {
        BootstrapOptions bootstrap = binding.bootstrap();
        SamplingDesign sampling = binding.sampling();
        long key = bootstrap.key(replicate);
        Function<SamplingUnits, Weights> draw = bootstrap.scheme() == ResamplingScheme.PAIRS
                ? units -> new PairsResampler(units).draw(key)
                : MultiplierWeights.of(
                        bootstrap.scheme(),
                        key,
                        binding.census(),
                        workplace.frames(binding.table(), binding.selection()).map(sampling::units))::weights;
        visit(
                binding,
                frame -> visitor.accept(
                        frame.rowNumbers(), draw.apply(sampling.units(frame)).values()));
    }

    /** Visits a specification's rows in file order. */
    public void visit(BoundSpecification<?> binding, Consumer<ModelFrame> visitor) {
        workplace.visit(binding.table(), binding.selection(), visitor);
    }

    /** Fits one specification's full sample, saving nothing. */
    public <B> Fit<B> fit(BoundSpecification<B> binding) {
        FitTask<?, Fit<B>> errand =
                new FitTask<>(binding, site -> binding.estimator().fit(site.rows()));
        return workplace.run(List.of(List.of(errand)), task -> {}).get(0);
    }

    ExecutionBackend workplace() {
        return workplace;
    }

    @Override
    public void close() {
        workplace.close();
        tables.forEach(EvaluatedData::close);
    }
}
