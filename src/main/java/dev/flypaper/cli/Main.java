package dev.flypaper.cli;

import dev.flypaper.message.Credentials;
import dev.flypaper.message.MessageText;
import dev.flypaper.model.ModelType;
import dev.flypaper.model.Models;
import dev.flypaper.run.Version;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.jspecify.annotations.Nullable;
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

    private static final String FOOTER = """

To begin, have a job written for your file, edit it, and run it:
  flypaper init wages.csv
  flypaper run wages.conf

A small job:
  data.path = "wages.csv"
  model { type = linear, outcome = "ln(wage)", x = [education, age] }
  bootstrap { replicates = 1999, cluster = state }

The models: %s.""";

    private Main() {}

    public static void main(String[] arguments) {
        Terminal terminal = Terminal.standard();
        AtomicBoolean ended = new AtomicBoolean();
        // Spark stops on a signal too, and the failure that this causes in the run is no news.
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            if (!ended.get()) {
                terminal.lastWords(
                        isEndedBySpark()
                                ? "Error: Spark ended the run on a fatal error, most likely this one. "
                                        + Failure.OUT_OF_MEMORY
                                : "Interrupted. The same command resumes a run.");
            }
        }));
        Optional<Failure> failure = attempt(terminal, arguments);
        int status = failure.map(Failure::status).orElse(0);
        ended.set(true);
        if (status != 1) {
            SparkLog.discard();
        }
        // A cluster manager takes an exit from a driver that started Spark for a crash, even with status 0.
        if (status == 0 && SparkHost.isSubmitted() && (SparkHost.hasStarted() || !SparkHost.isYarnDriver())) {
            return;
        }
        if (SparkHost.isYarnDriver()) {
            YarnAttempt.end(failure);
        }
        System.exit(status);
    }

    /** Runs a command line, and returns its exit status. */
    public static int execute(Terminal terminal, String... arguments) {
        return attempt(terminal, arguments).map(Failure::status).orElse(0);
    }

    private static Optional<Failure> attempt(Terminal terminal, String... arguments) {
        AtomicReference<@Nullable Failure> failure = new AtomicReference<>();
        CommandLine command = new CommandLine(new Main())
                .addSubcommand(new InitCommand(terminal))
                .addSubcommand(new RunCommand(terminal))
                .addSubcommand(new CheckCommand(terminal))
                .addSubcommand(new WeightsCommand(terminal))
                .addSubcommand(new SimulateCommand(terminal))
                .addSubcommand(new ReportCommand(terminal))
                .setExpandAtFiles(false)
                .setOverwrittenOptionsAllowed(true)
                .setOut(new PrintWriter(terminal.out(), true, StandardCharsets.UTF_8))
                .setErr(new PrintWriter(terminal.err(), true, StandardCharsets.UTF_8));
        command.getCommandSpec()
                .usageMessage()
                .footer(FOOTER.formatted(
                                Models.TYPES.stream().map(ModelType::name).collect(Collectors.joining(", ")))
                        .split("\n", -1));
        CommandLine.IParameterExceptionHandler usage = command.getParameterExceptionHandler();
        command.setParameterExceptionHandler((mistake, words) -> {
                    failure.set(Failure.lasting(Failure.FAULT_OF_INPUT, String.valueOf(mistake.getMessage())));
                    Optional<String> advice = mistake.getCommandLine().getParent() == null && words.length > 0
                            ? advise(
                                    words[0],
                                    List.copyOf(command.getSubcommands().keySet()))
                            : Optional.empty();
                    advice.ifPresent(terminal::error);
                    return advice.isPresent() ? Failure.FAULT_OF_INPUT : usage.handleParseException(mistake, words);
                })
                .setExecutionExceptionHandler((thrown, failed, parsed) -> {
                    failure.set(explain(thrown, terminal));
                    return 1;
                });
        try {
            int status = command.execute(arguments);
            return Optional.ofNullable(failure.get())
                    .or(() -> Optional.of(Failure.lasting(status, "See the driver's output."))
                            .filter(each -> status != 0));
        } catch (OutOfMemoryError e) {
            return Optional.of(explain(e, terminal));
        } finally {
            terminal.flush();
        }
    }

    /** For a first word that is neither a command nor an option. */
    private static Optional<String> advise(String word, List<String> commands) {
        if (word.startsWith("-") || commands.contains(word)) {
            return Optional.empty();
        }
        return Optional.of(
                word.contains(".")
                        ? "Name a command first, as in: flypaper " + (InitCommand.isData(word) ? "init " : "run ")
                                + word
                        : "'" + word + "' is not a command." + MessageText.choices(word, commands));
    }

    private static Failure explain(Throwable thrown, Terminal terminal) {
        Failure failure = Failure.of(thrown);
        terminal.error(failure.message());
        if (failure.traced()) {
            terminal.err().print(Credentials.redact(ExceptionUtils.getStackTrace(thrown)));
            SparkLog.file().ifPresent(file -> terminal.inform("Spark's log is in " + file));
        }
        return failure;
    }

    /** Spark exits from this handler when one of its own threads meets an error, which is nearly always a lack of memory. */
    private static boolean isEndedBySpark() {
        return Thread.getAllStackTraces().values().stream()
                .flatMap(Arrays::stream)
                .anyMatch(frame -> frame.getClassName().endsWith(".SparkUncaughtExceptionHandler"));
    }

    static final class Versions implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"flypaper " + Version.current()};
        }
    }
}
