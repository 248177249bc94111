package dev.flypaper.render;

import dev.flypaper.results.TermResult;

/** A row of the estimates table. NaN stands for what does not exist. */
record Coefficient(
        String term,
        double estimate,
        double error,
        double modelError,
        double robustError,
        double low,
        double high,
        double pValue,
        double monteCarloError,
        String note) {
    static Coefficient of(TableRow line) {
        return new Coefficient(
                line.text("term"),
                line.number("estimate"),
                line.number("std_error"),
                line.number("std_error_model"),
                line.number("std_error_robust"),
                line.number("conf_low"),
                line.number("conf_high"),
                line.number("p_value"),
                line.number("mc_error"),
                // Said once for the whole table instead.
                line.text("note").replace("; " + TermResult.NO_REPLICATES, "").replace(TermResult.NO_REPLICATES, ""));
    }
}
