package dev.flypaper.cli;

import dev.flypaper.api.InputException;
import dev.flypaper.message.FitException;
import dev.flypaper.message.StorageException;
import dev.flypaper.run.Version;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.commons.lang3.exception.ExceptionUtils;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The entry of {@code bin/flypaper} and of spark-submit. */
@Command(
        name = "flypaper",
        description = "Bootstrap inference for structural models, on Apache Spark.",
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT,
        versionProvider = Main.Versions.class,
        exitCodeListHeading = "%nExit status:%n",
        exitCodeList = {
            "0:done, even if some specifications or replicates failed",
            "2:a fault in the job, the data or the command line",
            "1:anything else"
        })
public final class Main {
    private static final int FAULT_OF_INPUT = 2;

    private Main() {}

    public static void main(String[] arguments) {
        Terminal terminal = Terminal.standard();
        AtomicBoolean ended = new AtomicBoolean();
        // Spark stops on a signal too, and the failure that this causes in the run is no news.
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            if (!ended.get()) {
                terminal.lastWords("Interrupted. The same command resumes a run.");
            }
        }));
        int status = execute(terminal, arguments);
        ended.set(true);
        if (status != 1) {
            SparkLog.discard();
        }
        // YARN takes an exit from a driver for a crash, even with status 0.
        if (status != 0 || !SparkHost.isSubmitted()) {
            System.exit(status);
        }
    }

    /** Runs a command line, and returns its exit status. */
    public static int execute(Terminal terminal, String... arguments) {
        try {
            return new CommandLine(new Main())
                    .addSubcommand(new RunCommand(terminal))
                    .addSubcommand(new CheckCommand(terminal))
                    .addSubcommand(new WeightsCommand(terminal))
                    .addSubcommand(new SimulateCommand(terminal))
                    .addSubcommand(new ReportCommand(terminal))
                    .setExpandAtFiles(false)
                    .setOverwrittenOptionsAllowed(true)
                    .setOut(new PrintWriter(terminal.out(), true, StandardCharsets.UTF_8))
                    .setErr(new PrintWriter(terminal.err(), true, StandardCharsets.UTF_8))
                    .setExecutionExceptionHandler((failure, command, parsed) -> explain(failure, terminal))
                    .execute(arguments);
        } catch (OutOfMemoryError e) {
            return explain(e, terminal);
        } finally {
            terminal.flush();
        }
    }

    private static int explain(Throwable failure, Terminal terminal) {
        for (Throwable cause : ExceptionUtils.getThrowableList(failure)) {
            if (cause instanceof InputException || cause instanceof FitException) {
                terminal.error(String.valueOf(cause.getMessage()));
                return cause instanceof InputException ? FAULT_OF_INPUT : 1;
            }
            if (cause instanceof StorageException) {
                terminal.error(cause.getMessage()
                        + "\nWork that was saved is kept. Once this is mended, the same command resumes.");
                return 1;
            }
            if (cause instanceof OutOfMemoryError) {
                terminal.error(
                        "Out of memory. Give more with --conf spark.driver.memory=8g, or set engine.mode = partitioned.");
                return 1;
            }
        }
        terminal.error(failure.toString());
        failure.printStackTrace(terminal.err());
        SparkLog.file().ifPresent(file -> terminal.inform("Spark's log is in " + file));
        return 1;
    }

    static final class Versions implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"flypaper " + Version.current()};
        }
    }
}
