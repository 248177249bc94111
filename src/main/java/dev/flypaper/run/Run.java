package dev.flypaper.run;

import dev.flypaper.api.InputException;
import dev.flypaper.data.DataSource;
import dev.flypaper.engine.Engine;
import dev.flypaper.engine.FittedSpecification;
import dev.flypaper.engine.PreparedJob;
import dev.flypaper.engine.ProfiledSpecification;
import dev.flypaper.engine.ProgressListener;
import dev.flypaper.engine.RunResult;
import dev.flypaper.engine.checkpoint.Provenance;
import dev.flypaper.io.Folder;
import dev.flypaper.job.Job;
import dev.flypaper.job.Specification;
import dev.flypaper.message.FitException;
import dev.flypaper.message.Notice;
import dev.flypaper.numeric.KernelSelector;
import dev.flypaper.numeric.Netlib;
import dev.flypaper.results.OutputFolder;
import dev.flypaper.results.RunRecord;
import dev.flypaper.results.RunTables;
import dev.flypaper.results.Staging;
import dev.flypaper.results.Tables;
import dev.flypaper.spark.SparkProvider;
import dev.flypaper.spark.SparkTaskRunner;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Fits, profiles and bootstraps a job's specifications, and writes the results. */
public final class Run {
    private final SparkProvider provider;
    private final PreparedJob prepared;
    private final ProgressListener listener;
    private final Map<String, Object> timings = new LinkedHashMap<>();
    private final long began;
    private long lap;

    /** The run's clock starts at {@code began}, a {@link System#nanoTime} from before the data was read. */
    public Run(PreparedJob prepared, ProgressListener listener, long began) {
        provider = prepared.runner().platform();
        this.prepared = prepared;
        this.listener = listener;
        this.began = began;
        lap = began;
    }

    /**
     * Starts or resumes the run in a folder.
     *
     * @param code the {@link CodeDigest} of each of the user's likelihoods, by its type
     * @param logs the content of any logs to keep beside the tables, by name
     */
    public RunResult into(Destination destination, Map<String, String> code, Supplier<Map<String, String>> logs) {
        try (OutputFolder output = OutputFolder.claim(
                destination.folder(), describe(destination.inputs()), destination.overwrite(), listener::inform)) {
            try {
                return compute(output, destination, code, logs);
            } catch (RuntimeException e) {
                throw output.explain(e);
            }
        }
    }

    private RunResult compute(
            OutputFolder output,
            Destination destination,
            Map<String, String> code,
            Supplier<Map<String, String>> logs) {
        Folder folder = destination.folder();
        boolean overwrite = destination.overwrite();
        if (!prepared.isPlainlyLocal()) {
            listener.inform(prepared.describeMode());
        }
        time("reading");
        Engine engine = new Engine(prepared, output.savedWork(provenance(code), overwrite), listener);
        List<ProfiledSpecification> profiled;
        try {
            List<FittedSpecification> fitted = engine.fit();
            // Spark has been starting meanwhile. If it refuses its settings, earlier results must still stand.
            provider.spark();
            time("fitting");
            profiled = engine.profile(fitted);
            time("surfaces");
            if (output.holdsEarlierRun() && (overwrite || engine.foundEarlierFits())) {
                requireSomeFit(profiled, folder);
            }
        } catch (InputException | FitException fault) {
            engine.rollBack();
            output.abandon();
            throw fault;
        }
        output.begin();
        RunResult result = engine.bootstrap(profiled);
        time("replicates");
        publish(output, result, ResolvedJob.of(prepared.job(), folder), logs);
        return result;
    }

    private Map<String, Provenance> provenance(Map<String, String> code) {
        Map<String, Provenance> all = new LinkedHashMap<>();
        for (Specification each : prepared.job().specifications()) {
            String data =
                    Objects.requireNonNull(prepared.sources().get(each.data())).fingerprint();
            String type = each.settings().block("model").text("type");
            all.put(each.id(), Provenance.of(RunRecord.digest(each), data, code.getOrDefault(type, "")));
        }
        return all;
    }

    /** Empty results never replace earlier ones. */
    private static void requireSomeFit(List<ProfiledSpecification> profiled, Folder folder) {
        if (profiled.stream().allMatch(each -> each.fitted().fit().isEmpty())) {
            FittedSpecification first = profiled.get(0).fitted();
            throw new FitException("No specification could be fitted, so the earlier results in " + folder.location()
                    + " are left as they were. In '" + first.id() + "': "
                    + first.failure().map(Notice::text).orElse(""));
        }
    }

    private void publish(
            OutputFolder output, RunResult result, Map<String, String> job, Supplier<Map<String, String>> logs) {
        List<Staging.File> files = new ArrayList<>(output.staging().tables(prepared, result));
        time("writing");
        timings.put("total", seconds(lap - began));
        RunRecord finished = output.record()
                .with("replicates_computed", result.computed())
                .with("timings_seconds", timings)
                .with("finished", Instant.now().toString())
                .with("complete", true);
        files.addAll(output.staging().texts(documents(new RunTables(result), finished)));
        files.addAll(output.staging().texts(job));
        files.addAll(output.staging().texts(logs.get()));
        output.finish(files, finished);
    }

    /** A fault in the report must not cost a run its tables. */
    private Map<String, String> documents(Tables tables, RunRecord finished) {
        try {
            return Documents.of(tables, finished);
        } catch (RuntimeException e) {
            listener.warn("The tables are complete, but report.html, table.tex and table.md could not be made: " + e);
            return Map.of();
        }
    }

    private RunRecord describe(Inputs inputs) {
        Job job = prepared.job();
        provider.describeJobs("finding the executors' kernels");
        // Executors are started with options of their own, so it is their kernels that count.
        SparkTaskRunner.Task<Integer, List<String>> probe =
                unused -> List.of(KernelSelector.describe(), Netlib.describe());
        List<String> kernels = provider.isLocal()
                ? probe.run(0)
                : prepared.runner().run(List.of(List.of(0)), probe, task -> {}).get(0);
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("program", "flypaper");
        json.put("format_version", RunRecord.FORMAT_VERSION);
        json.put("complete", false);
        json.put("job_file", job.text().location());
        json.put("overrides", job.text().overrides());
        json.put("inputs", inputs.describe());
        json.put("job", job.resolved().values());
        Stream<String> fingerprints = prepared.sources().values().stream().map(DataSource::fingerprint);
        json.put("data_fingerprint", fingerprints.distinct().sorted().collect(Collectors.joining(" ")));
        json.put("seed", job.resolved().block("bootstrap").whole("seed", 1, Long.MIN_VALUE, Long.MAX_VALUE));
        String spark = org.apache.spark.package$.MODULE$.SPARK_VERSION();
        String java = System.getProperty("java.version");
        json.put("versions", new TreeMap<>(Map.of("flypaper", Version.current(), "spark", spark, "java", java)));
        json.put("kernel", kernels.get(0));
        json.put("blas", kernels.get(1));
        json.put("master", provider.master());
        json.put("keeps_incomplete_rows", !prepared.dropsIncompleteRows());
        json.put("mode", prepared.mode().label());
        json.put("started", Instant.now().toString());
        return RunRecord.of(json);
    }

    private void time(String phase) {
        long now = System.nanoTime();
        timings.put(phase, seconds(now - lap));
        lap = now;
    }

    private static double seconds(long nanoseconds) {
        return Math.round(nanoseconds / 1e6) / 1000.0;
    }
}
