package dev.flypaper;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a command printed, and the tables that it wrote, read by DuckDB as a second reader of Parquet. */
public record Outcome(int status, String out, String err, Path folder) {
    private static final Pattern TABLE = Pattern.compile("\\b(from|join) (\\w+)");

    /** The tables of a folder that some other process wrote. */
    public static Outcome of(Path folder) {
        return new Outcome(0, "", "", folder);
    }

    public Outcome ok() {
        assertThat(status).as(err).isZero();
        return this;
    }

    /** Asserts a fault of input, with these words in its message and no stack trace. */
    public void refused(String... words) {
        assertThat(status).as(out + err).isEqualTo(2);
        assertThat(err).contains(words).doesNotContain("\tat ");
    }

    /** Each row's values, joined by bars. */
    public List<String> rows(String sql) {
        String query = TABLE.matcher(sql)
                .replaceAll(table -> Matcher.quoteReplacement(table.group(1) + " read_parquet('"
                        + folder.resolve(table.group(2) + ".parquet") + "/*.parquet') " + table.group(2)));
        try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
                Statement statement = duck.createStatement();
                ResultSet result = statement.executeQuery(query)) {
            List<String> rows = new ArrayList<>();
            while (result.next()) {
                StringJoiner row = new StringJoiner("|");
                for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
                    row.add(String.valueOf(result.getObject(column)));
                }
                rows.add(row.toString());
            }
            return rows;
        } catch (SQLException e) {
            throw new AssertionError(query, e);
        }
    }

    public double[] numbers(String sql) {
        return rows(sql).stream()
                .mapToDouble(row -> row.equals("null") ? Double.NaN : Double.parseDouble(row))
                .toArray();
    }

    public double number(String sql) {
        double[] numbers = numbers(sql);
        assertThat(numbers).as(sql).hasSize(1);
        return numbers[0];
    }

    /** A column of {@code estimates}, for one term. */
    public double term(String term, String column) {
        return number("select " + column + " from estimates where term = '" + term + "'");
    }

    public List<String> draws() {
        return rows("select * from draws order by spec, replicate, term");
    }

    /** Every table that holds numbers, whole. */
    public List<String> everything() {
        return Stream.of(
                        "estimates",
                        "fits",
                        "intervals",
                        "covariance",
                        "tests",
                        "starts",
                        "optima",
                        "surfaces",
                        "replicates",
                        "draws")
                .flatMap(table -> rows("select * from " + table + " order by all").stream())
                .toList();
    }

    /** A value of run.json, as text. */
    public String record(String key) {
        try {
            return new ObjectMapper()
                    .readTree(folder.resolve("run.json").toFile())
                    .path(key)
                    .asText();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
