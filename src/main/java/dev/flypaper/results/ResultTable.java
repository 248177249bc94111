package dev.flypaper.results;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** Every output table. Names, columns and types are promises to users: add at the end, and change nothing. */
public enum ResultTable {
    ESTIMATES("term:text estimate std_error std_error_model std_error_robust bias conf_low conf_high p_value mc_error"
            + " replicates:int note:text"),
    FITS("status:text message:text n:long dropped:long log_lik aic bic replicates_ok:int replicates_boundary:int"
            + " replicates_failed:int"),
    SPECS("axis:text choice:text"),
    INTERVALS("term:text method:text level conf_low conf_high note:text"),
    COVARIANCE("term_1:text term_2:text value"),
    TESTS("test:text statistic df p_value p_value_bootstrap"),
    STARTS("start:int status:text log_lik optimum:int term:text initial final message:text"),
    OPTIMA("optimum:int status:text log_lik starts:int message:text"),
    SURFACES("surface:text term_1:text value_1 term_2:text value_2 log_lik lr status:text message:text"),
    MESSAGES("level:text message:text"),
    CURVES("curve:text term:text x y"),
    REPLICATES("replicate:int status:text message:text log_lik iterations:int"),
    DRAWS("replicate:int term:text value");

    /** A value is a String, an Integer, a Long or a Double, or else null. */
    public enum Type {
        TEXT,
        INT,
        LONG,
        DOUBLE
    }

    /** A column's name and type. */
    public record Column(String name, Type type) {}

    private final String layout;

    /** The layout lists the columns after {@code spec}, each a double unless a type follows its name. */
    ResultTable(String layout) {
        this.layout = layout;
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** The folder of its Parquet parts. */
    public String parquet() {
        return label() + ".parquet";
    }

    public String csv() {
        return "csv/" + label() + ".csv";
    }

    /** Whether it grows with the replicates, so that executors write it and it has no CSV copy. */
    public boolean isLarge() {
        return this == REPLICATES || this == DRAWS;
    }

    public List<Column> columns() {
        return Arrays.stream(("spec:text " + layout).split(" ", -1))
                .map(column -> column.split(":", -1))
                .map(parts -> new Column(
                        parts[0], parts.length == 1 ? Type.DOUBLE : Type.valueOf(parts[1].toUpperCase(Locale.ROOT))))
                .toList();
    }
}
