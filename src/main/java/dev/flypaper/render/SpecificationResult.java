package dev.flypaper.render;

import dev.flypaper.message.MessageText;
import dev.flypaper.results.Messages;
import dev.flypaper.results.ResultTable;
import dev.flypaper.results.Tables;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A specification that is shown in full: its fit, choices, terms, intervals, tests and messages. */
final class SpecificationResult {
    static final int MOST_TERMS = 1000;
    private static final int MOST_TESTS = 200;
    private static final int MOST_MESSAGES = 20;

    final FitsSummary.Fitted fit;
    final Map<String, String> choices = new LinkedHashMap<>();
    final Map<String, Coefficient> terms = new LinkedHashMap<>();
    final List<Test> tests = new ArrayList<>();
    final List<Messages.Message> messages = new ArrayList<>();
    /** By method and then by term. The first method is that of the estimates. */
    final Map<String, Map<String, String>> intervals = new LinkedHashMap<>();

    private long termCount;
    private long testCount;
    private double level = Double.NaN;

    /** A row of {@code tests}. */
    record Test(String name, double statistic, double degrees, double pValue, double bootstrapPValue) {}

    private SpecificationResult(FitsSummary.Fitted fit) {
        this.fit = fit;
    }

    static Map<String, SpecificationResult> read(Tables tables, FitsSummary overview) {
        Map<String, SpecificationResult> details = new LinkedHashMap<>();
        overview.first().forEach(fit -> details.put(fit.id(), new SpecificationResult(fit)));
        TableRow.scan(
                tables,
                ResultTable.SPECS,
                details,
                (detail, line) -> detail.choices.put(line.text("axis"), line.text("choice")));
        TableRow.scan(tables, ResultTable.ESTIMATES, details, SpecificationResult::addTerm);
        TableRow.scan(tables, ResultTable.INTERVALS, details, SpecificationResult::addInterval);
        TableRow.scan(tables, ResultTable.TESTS, details, SpecificationResult::addTest);
        TableRow.scan(tables, ResultTable.MESSAGES, details, SpecificationResult::addMessage);
        return details;
    }

    boolean isBootstrapped() {
        return fit.replicates().used() > 0;
    }

    long termsLeftOut() {
        return termCount - terms.size();
    }

    long testsLeftOut() {
        return testCount - tests.size();
    }

    /** Such as "95%". */
    String level() {
        return MessageText.label(Math.rint(level * 1e6) / 1e4) + "%";
    }

    /** Such as "95% percentile interval". */
    String interval() {
        return intervals.isEmpty()
                ? "interval"
                : level() + " " + intervals.keySet().iterator().next() + " interval";
    }

    private void addTerm(TableRow line) {
        if (++termCount <= MOST_TERMS) {
            terms.put(line.text("term"), Coefficient.of(line));
        }
    }

    private void addInterval(TableRow line) {
        if (terms.containsKey(line.text("term"))) {
            level = line.number("level");
            intervals
                    .computeIfAbsent(line.text("method"), method -> new HashMap<>())
                    .put(line.text("term"), NumberFormats.interval(line.number("conf_low"), line.number("conf_high")));
        }
    }

    private void addMessage(TableRow line) {
        if (messages.size() < MOST_MESSAGES) {
            messages.add(new Messages.Message(line.text("level"), line.text("message")));
        }
    }

    private void addTest(TableRow line) {
        if (++testCount <= MOST_TESTS) {
            tests.add(new Test(
                    line.text("test"),
                    line.number("statistic"),
                    line.number("df"),
                    line.number("p_value"),
                    line.number("p_value_bootstrap")));
        }
    }
}
