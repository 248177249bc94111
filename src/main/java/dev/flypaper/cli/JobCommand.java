package dev.flypaper.cli;

import dev.flypaper.api.InputException;
import dev.flypaper.data.DataSource;
import dev.flypaper.engine.PreparedJob;
import dev.flypaper.io.Locations;
import dev.flypaper.job.Job;
import dev.flypaper.job.JobText;
import dev.flypaper.model.Models;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What every command that takes a job shares. The job is validated before Spark starts, so a mistake shows at once. */
abstract class JobCommand implements Callable<Integer> {
    final Terminal terminal;

    @Parameters(paramLabel = "JOB", description = "The job file: a path, a URI, or the name of one sent with --files.")
    private String location = "";

    @Option(names = "--set", paramLabel = "KEY=VALUE", description = "Overrides a job key. The value is HOCON.")
    private List<String> overrides = new ArrayList<>();

    @Option(
            names = "--master",
            paramLabel = "URL",
            description = "Spark's master. By default, all cores of this machine.")
    private @Nullable String master;

    @Option(names = "--conf", paramLabel = "SPARK_KEY=VALUE", description = "Sets a Spark property.")
    private Map<String, String> properties = new LinkedHashMap<>();

    JobCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    /** Returns the exit status. */
    abstract int execute(Job job, SparkHost host);

    @Override
    public final Integer call() {
        if (InitCommand.isData(location)) {
            throw new InputException("'" + location
                    + "' is data, and this command takes a job file, which names the data and the model. To have one written, type: flypaper init "
                    + location);
        }
        try (SparkHost host = new SparkHost(master, properties)) {
            JobText text = JobText.load(
                    host.locate(location), overrides, name -> Locations.readText(name, () -> host.hadoop()));
            return execute(Job.read(text, Models::read), host);
        }
    }

    static PreparedJob open(Job job, SparkHost host) {
        return PreparedJob.open(host, job, options -> DataSource.read(host, options));
    }
}
