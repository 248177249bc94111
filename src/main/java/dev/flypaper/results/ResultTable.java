package dev.flypaper.results;

import dev.flypaper.message.Labelled;
import dev.flypaper.numeric.Concat;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** Every output table. Names, columns and types are promises to users: add at the end, and change nothing. */
public enum ResultTable implements Labelled {
    ESTIMATES(
            "term:text estimate std_error std_error_model std_error_robust bias conf_low conf_high p_value mc_error"
                    + " replicates:int note:text",
            "effective_units note_codes:text role:text label:text"),
    FITS(
            "status:text message:text n:long dropped:long log_lik aic bic replicates_ok:int replicates_boundary:int"
                    + " replicates_failed:int",
            "parameters:int group:int clusters:long model:text outcome:text scheme:text replicates:int seed:long cluster:text strata:text weights:text r_squared absorbed:text title:text"),
    SPECS("axis:text choice:text"),
    INTERVALS("term:text method:text level conf_low conf_high note:text", "note_codes:text"),
    COVARIANCE("term_1:text term_2:text value"),
    TESTS("test:text statistic df p_value p_value_bootstrap"),
    STARTS("start:int status:text log_lik optimum:int term:text initial final message:text"),
    OPTIMA("optimum:int status:text log_lik starts:int message:text"),
    SURFACES("surface:text term_1:text value_1 term_2:text value_2 log_lik lr status:text message:text"),
    MESSAGES("level:text message:text", "code:text"),
    CURVES("curve:text term:text x y"),
    COMPARISONS("", "group:int penalty delta_aic vuong p_value wins out_of_bag"),
    ACROSS("", "term:text summary:text estimate std_error conf_low conf_high p_value"),
    REPLICATES("replicate:int status:text message:text log_lik iterations:int"),
    DRAWS("replicate:int term:text value"),
    PREDICTIONS("", "row:long term:text value");

    /** A value is a String, an Integer, a Long or a Double, or else null. */
    public enum Type {
        TEXT,
        INT,
        LONG,
        DOUBLE
    }

    /** A column's name and type, and whether it was added since the first release, so that a folder may lack it. */
    public record Column(String name, Type type, boolean added) {}

    private final String released;
    private final String added;

    ResultTable(String released) {
        this(released, "");
    }

    /** The two list the columns after {@code spec}, each a double unless a type follows its name. */
    ResultTable(String released, String added) {
        this.released = released;
        this.added = added;
    }

    /** Whether it is newer than the first release, so that a folder may lack it. */
    public boolean isAdded() {
        return released.isEmpty();
    }

    /** The folder of its Parquet parts. */
    public String parquet() {
        return label() + ".parquet";
    }

    public String csv() {
        return "csv/" + label() + ".csv";
    }

    /** Whether it grows with the replicates or the rows, so that executors write it and it has no CSV copy. */
    public boolean isLarge() {
        return this == REPLICATES || this == DRAWS || this == PREDICTIONS;
    }

    public List<Column> columns() {
        return Concat.join(parse("spec:text " + released, false), parse(added, true));
    }

    private static List<Column> parse(String layout, boolean added) {
        return Arrays.stream(layout.split(" ", -1))
                .filter(column -> !column.isEmpty())
                .map(column -> (column + ":double").split(":", -1))
                .map(parts -> new Column(parts[0], Type.valueOf(parts[1].toUpperCase(Locale.ROOT)), added))
                .toList();
    }
}
