package dev.flypaper.data;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flypaper.TestSpark;
import dev.flypaper.api.InputException;
import dev.flypaper.io.input.DataOptions;
import dev.flypaper.job.Hocon;
import dev.flypaper.message.Notice;
import dev.flypaper.model.DataRequirements;
import dev.flypaper.model.Variable;
import dev.flypaper.model.Variable.Kind;
import dev.flypaper.sample.Blocks;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.spark.SparkProvider;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** Reads data as the engine would. */
final class Reads {
    private Reads() {}

    /** The options in the body of a {@code data} block. */
    static DataOptions options(Path folder, String hocon) {
        return DataOptions.read(Hocon.parse("data {\n" + hocon + "\n}").block("data"), folder.toString());
    }

    static DataSource open(Path file, String hocon) {
        return DataSource.read(SparkProvider.of(TestSpark.session()), optionsOf(file, hocon));
    }

    /** As a large file is read: by Spark, in parts of about this many bytes. */
    static DataSource openInParts(Path file, String hocon, long bytes) {
        return DataSource.read(SparkProvider.of(TestSpark.session()), optionsOf(file, hocon), bytes);
    }

    static DataSource csv(Path folder, String text, String hocon) {
        return open(write(folder.resolve("data.csv"), text.getBytes(StandardCharsets.UTF_8)), hocon);
    }

    static Path resource(String name) {
        return Path.of("src/test/resources/dev/flypaper/data", name).toAbsolutePath();
    }

    static Path write(Path file, byte[] bytes) {
        try {
            Files.createDirectories(file.getParent());
            return Files.write(file, bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static Variable variable(Kind kind, String expression) {
        return new Variable(expression, kind, "model.x");
    }

    static ColumnRequest request(String where, Variable... variables) {
        return new ColumnRequest(where, new DataRequirements(List.of(variables), List.of()));
    }

    static ColumnRequest regressors(String... expressions) {
        return request(
                null,
                Arrays.stream(expressions)
                        .map(each -> variable(Kind.REGRESSOR, each))
                        .toArray(Variable[]::new));
    }

    static EstimationSample select(DataSource source, ColumnRequest request) {
        try (EvaluatedData table = EvaluatedData.of(source, List.of(request))) {
            return EstimationSample.of(request, Blocks.of(table.collect()));
        }
    }

    static ModelFrame frame(DataSource source, ColumnRequest request) {
        try (EvaluatedData table = EvaluatedData.of(source, List.of(request))) {
            EvaluatedBatch chunk = table.collect();
            return EstimationSample.of(request, Blocks.of(chunk)).frame(chunk);
        }
    }

    /** An expression on every row, with NaN for null. */
    static double[] numbers(DataSource source, String expression) {
        return frame(
                        source,
                        request(
                                null,
                                variable(Kind.NUMBER, "0"),
                                variable(Kind.NUMBER, expression).onlyWhen(variable(Variable.Kind.NUMBER, "0"))))
                .numbers(expression);
    }

    static List<String> warnings(DataSource source, String... expressions) {
        try (EvaluatedData table = EvaluatedData.of(source, List.of(regressors(expressions)))) {
            return table.warnings().stream().map(Notice::text).toList();
        }
    }

    /** The rows, with their cells joined by bars. */
    static List<String> rows(DataSource source) {
        return source.cells().stream().map(row -> String.join("|", row)).toList();
    }

    static org.assertj.core.api.AbstractThrowableAssert<?, ?> refused(Runnable action) {
        return assertThatThrownBy(action::run).isInstanceOf(InputException.class);
    }

    private static DataOptions optionsOf(Path file, String hocon) {
        return options(file.getParent(), "path = \"" + file.getFileName() + "\"\n" + hocon);
    }
}
