package dev.flypaper;

import dev.flypaper.api.InputException;
import dev.flypaper.api.RowLikelihood;
import dev.flypaper.data.DataSource;
import dev.flypaper.engine.PreparedJob;
import dev.flypaper.engine.ProgressListener;
import dev.flypaper.engine.RunResult;
import dev.flypaper.io.Folder;
import dev.flypaper.io.Locations;
import dev.flypaper.job.Job;
import dev.flypaper.job.JobText;
import dev.flypaper.model.ModelSpec;
import dev.flypaper.model.Models;
import dev.flypaper.model.Settings;
import dev.flypaper.model.custom.CustomModel;
import dev.flypaper.render.SharedMessage;
import dev.flypaper.results.FolderContents;
import dev.flypaper.results.ResultTable;
import dev.flypaper.results.RunTables;
import dev.flypaper.results.Tables;
import dev.flypaper.run.CodeDigest;
import dev.flypaper.run.Destination;
import dev.flypaper.run.Inputs;
import dev.flypaper.run.Run;
import dev.flypaper.spark.SparkProvider;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A job to run on an existing SparkSession. It is immutable: each method returns a changed copy.
 *
 * <pre>{@code
 * Results results = Flypaper.fromText("model { type = linear, outcome = y, x = [a, b] }")
 *         .data(dataset)
 *         .output("out/linear")
 *         .run(spark);
 * results.table("estimates").show();
 * }</pre>
 */
public final class Flypaper {
    private static final Logger LOG = LoggerFactory.getLogger(Flypaper.class);

    private final String location;
    private final String text;
    // These are set only on a fresh copy, before it is returned.
    private List<String> overrides = List.of();
    private Map<String, RowLikelihood> likelihoods = Map.of();
    private @Nullable Dataset<Row> data;
    private @Nullable String output;
    private boolean overwrite;

    private Flypaper(String location, String text) {
        this.location = location;
        this.text = text;
    }

    /** The job in a file, named by a local path or a URI. */
    public static Flypaper fromFile(String location) {
        return new Flypaper(location, "");
    }

    /** The job in this HOCON. Its relative paths start at the working folder. */
    public static Flypaper fromText(String hocon) {
        return new Flypaper("", hocon);
    }

    /** Overrides a job key, as {@code --set} does: {@code set("bootstrap.replicates = 199")}. */
    public Flypaper set(String keyAndValue) {
        return with(copy -> copy.overrides =
                Stream.concat(overrides.stream(), Stream.of(keyAndValue)).toList());
    }

    /** Takes these rows in place of {@code data.path}. Resamples depend on their order, which must be repeatable. */
    public Flypaper data(Dataset<Row> rows) {
        return with(copy -> copy.data = rows);
    }

    /** Lets {@code model.type} name a likelihood of your own. */
    public Flypaper likelihood(String type, RowLikelihood likelihood) {
        Map<String, RowLikelihood> all = new HashMap<>(likelihoods);
        all.put(type, likelihood);
        return with(copy -> copy.likelihoods = all);
    }

    /** Writes to this folder, as {@code --out} does. Every executor must reach it. */
    public Flypaper output(String folder) {
        return with(copy -> copy.output = folder);
    }

    /** Replaces earlier results in the folder, as {@code --overwrite} does. */
    public Flypaper overwrite() {
        return with(copy -> copy.overwrite = true);
    }

    /**
     * Runs or resumes the job, and leaves the session running with its settings unchanged. A specification that fails
     * is a row of the {@code fits} table, not an exception. It throws instead if nothing can be fitted and earlier results
     * would be replaced, and on any exception from a likelihood, which leaves the folder ready to resume.
     *
     * @throws InputException for a fault in the job or the data
     */
    public Results run(SparkSession spark) {
        String description = spark.sparkContext().getLocalProperty("spark.job.description");
        try {
            return runOn(spark);
        } finally {
            spark.sparkContext().setJobDescription(description);
        }
    }

    private Results runOn(SparkSession spark) {
        long began = System.nanoTime();
        SparkProvider provider = SparkProvider.of(spark);
        UnaryOperator<String> reader = name -> Locations.readText(name, () -> provider.hadoop());
        Job job = Job.read(
                location.isEmpty()
                        ? new JobText("", Locations.absolute(""), text, overrides, reader)
                        : JobText.load(location, overrides, reader),
                this::model);
        Dataset<Row> rows = data;
        Folder folder = Folder.onDefaultFileSystem(output == null ? job.output() : output, provider.hadoop());
        Inputs inputs = rows == null
                ? Inputs.of(job, provider, LOG::warn)
                : Inputs.of(job, rows.inputFiles(), FolderContents.namesAtRisk(folder));
        Destination destination = Destination.checked(provider, folder, inputs, overwrite);
        try (PreparedJob prepared = PreparedJob.open(
                provider,
                job,
                options -> rows == null ? DataSource.read(provider, options) : DataSource.of(rows, options),
                destination.dropsIncompleteRows())) {

            Map<String, String> code = new HashMap<>();
            likelihoods.forEach((type, own) -> code.put(type, CodeDigest.of(own)));
            RunResult result = new Run(prepared, ProgressListener.SILENT, began).into(destination, code, Map::of);
            List<String> warnings = warnings(new RunTables(result));
            warnings.forEach(LOG::warn);
            return new Results(spark, folder, warnings);
        }
    }

    private ModelSpec model(Settings block) {
        String type = block.optionalText("type").orElse("");
        RowLikelihood own = likelihoods.get(type);
        return own == null ? Models.read(block) : CustomModel.type(type, own).read(block);
    }

    private static List<String> warnings(Tables tables) {
        List<String> warnings = new ArrayList<>();
        tables.read(ResultTable.MESSAGES, row -> {
            if (!SharedMessage.isInfo(row)) {
                warnings.add((row.spec().isEmpty() ? "" : row.spec() + ": ") + row.text("message"));
            }
        });
        return List.copyOf(warnings);
    }

    private Flypaper with(Consumer<Flypaper> change) {
        Flypaper copy = new Flypaper(location, text);
        copy.overrides = overrides;
        copy.likelihoods = likelihoods;
        copy.data = data;
        copy.output = output;
        copy.overwrite = overwrite;
        change.accept(copy);
        return copy;
    }
}
