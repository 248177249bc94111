package dev.flypaper.render;

import static dev.flypaper.render.NumberFormats.decimals;
import static dev.flypaper.render.NumberFormats.number;
import static dev.flypaper.render.NumberFormats.pValue;

import dev.flypaper.job.TermLabels;
import dev.flypaper.message.MessageText;
import dev.flypaper.model.FitStatus;
import dev.flypaper.model.TermRole;
import dev.flypaper.numeric.Concat;
import dev.flypaper.results.ResultTable;
import dev.flypaper.results.TableRow;
import dev.flypaper.results.Tables;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;

/** One specification's rows of the small tables, and the tables of its own that the console and the report show. */
public final class SpecificationTables {
    public static final int MOST_TERMS = 1000;
    private static final int MOST_AFTER_DUMMIES = 200;
    private static final int MOST_TESTS = 200;

    public final TableRow fit;
    public final Map<String, TableRow> terms = new LinkedHashMap<>();
    public final List<TableRow> messages = new ArrayList<>();
    public final Map<String, String> choices = new LinkedHashMap<>();
    public final List<TableRow> tests = new ArrayList<>();
    /** By method and then by term. The first method is that of the estimates. */
    private final Map<String, Map<String, String>> intervals = new LinkedHashMap<>();

    private long termsLeftOut;
    private boolean hasDummies;
    private String level = "";

    private SpecificationTables(TableRow fit) {
        this.fit = fit;
    }

    static Map<String, SpecificationTables> read(Tables tables, List<TableRow> fits) {
        Map<String, SpecificationTables> specs = new LinkedHashMap<>();
        fits.forEach(fit -> specs.put(fit.spec(), new SpecificationTables(fit)));
        tables.read(ResultTable.SPECS, specs, (spec, row) -> spec.choices.put(row.text("axis"), row.text("choice")));
        tables.read(ResultTable.ESTIMATES, specs, SpecificationTables::addTerm);
        tables.read(ResultTable.INTERVALS, specs, SpecificationTables::addInterval);
        tables.read(ResultTable.TESTS, specs, (spec, row) -> spec.tests.add(row));
        tables.read(ResultTable.MESSAGES, specs, (spec, row) -> spec.messages.add(row));
        return specs;
    }

    private void addTerm(TableRow row) {
        // Terms that follow a great many dummies are the ones that matter.
        if (terms.size() < MOST_TERMS
                || (terms.size() < MOST_TERMS + MOST_AFTER_DUMMIES
                        && TermGroup.factor(row.text("term")).isEmpty()
                        && hasDummies)) {
            hasDummies |= TermGroup.factor(row.text("term")).isPresent();
            terms.put(row.text("term"), row);
        } else {
            termsLeftOut++;
        }
    }

    private void addInterval(TableRow row) {
        if (terms.containsKey(row.text("term"))) {
            level = MessageText.label(Math.rint(row.number("level") * 1e6) / 1e4) + "%";
            intervals
                    .computeIfAbsent(row.text("method"), method -> new HashMap<>())
                    .put(row.text("term"), ends(row));
        }
    }

    public boolean isBootstrapped() {
        return endings().ok() + endings().boundary() > 0;
    }

    public RunOverview.Endings endings() {
        return RunOverview.Endings.of(fit);
    }

    /** The constraint on which the estimate lies, or else nothing. */
    public String boundary() {
        return fit.text("status").equals(FitStatus.BOUNDARY.label()) ? fit.text("message") : "";
    }

    public long termsLeftOut() {
        return termsLeftOut;
    }

    /** Such as "95% percentile". */
    public String interval() {
        return level + " " + intervals.keySet().stream().findFirst().orElse("");
    }

    public List<TableRow> withRole(TermRole role) {
        return terms.values().stream()
                .filter(term -> term.text("role").equals(role.label()))
                .toList();
    }

    /** Under headings for the term, its estimate, its bootstrap, model and robust errors, interval, p and note. */
    public TextTable estimates(String... headings) {
        Footnotes footnotes = new Footnotes(terms.values());
        TextTable table = new TextTable(List.of(headings));
        SortedMap<TermGroup, List<TableRow>> groups = TermGroup.sort(terms.values());
        groups.forEach((group, members) -> {
            if (groups.size() > 1) {
                table.section(group.heading);
            }
            members.forEach(term -> table.add(
                    term.text("term"),
                    number(term.number("estimate")),
                    number(StandardErrors.BOOTSTRAP.in(term)),
                    number(StandardErrors.MODEL.in(term)),
                    number(StandardErrors.ROBUST.in(term)),
                    ends(term),
                    pValue(term.number("p_value")),
                    Footnotes.bracketed(footnotes.mark(term))));
        });
        footnotes.lines().forEach(table::note);
        return table.note(TextTable.leftOut(termsLeftOut, "term", "estimates"));
    }

    /** The terms that a report opens with. */
    public TextTable answer(int most) {
        StandardErrors kind = StandardErrors.of(this);
        List<TableRow> answer = TermGroup.answer(terms.values(), most);
        Footnotes footnotes = new Footnotes(answer);
        TextTable table = new TextTable(List.of(
                "Term",
                "Estimate",
                interval() + " interval",
                TermLabels.capitalized(kind.label()) + " SE",
                "p",
                "Note"));
        answer.forEach(term -> table.add(
                term.text("term"),
                number(term.number("estimate")),
                ends(term),
                number(kind.in(term)),
                pValue(term.number("p_value")),
                Footnotes.bracketed(footnotes.mark(term))));
        footnotes.lines().forEach(table::note);
        return table;
    }

    /** The methods side by side. It has no rows unless the job asks for several. */
    public TextTable intervals() {
        TextTable table = new TextTable(Concat.join(List.of("Term"), List.copyOf(intervals.keySet())));
        for (String term : intervals.size() > 1 && isBootstrapped() ? terms.keySet() : Set.<String>of()) {
            table.add(term, intervals.values().stream().map(method -> method.getOrDefault(term, "")));
        }
        return table.note("The intervals table has a note on any " + level + " interval that is missing or doubtful.");
    }

    /** Under headings for the test, its statistic, degrees of freedom, p and bootstrap p. */
    public TextTable tests(String... headings) {
        TextTable table = new TextTable(List.of(headings));
        for (TableRow test : tests.subList(0, Math.min(MOST_TESTS, tests.size()))) {
            String degrees = Double.isFinite(test.number("df")) ? MessageText.label(test.number("df")) : "";
            table.add(
                    test.text("test"),
                    number(test.number("statistic")),
                    degrees,
                    pValue(test.number("p_value")),
                    pValue(test.number("p_value_bootstrap")));
        }
        return table.note(TextTable.leftOut(tests.size() - MOST_TESTS, "test", "tests"));
    }

    /** Sentences on the likelihood, any boundary, and the replicates. */
    public List<String> summary() {
        List<String> lines = new ArrayList<>();
        if (Double.isFinite(fit.number("aic"))) {
            String criteria = ", AIC " + decimals(fit.number("aic"), 2) + ", BIC " + decimals(fit.number("bic"), 2);
            lines.add("Log-likelihood " + decimals(fit.number("log_lik"), 3) + criteria + ".");
        }
        if (Double.isFinite(fit.number("r_squared"))) {
            lines.add("R² " + decimals(fit.number("r_squared"), 3) + ".");
        }
        if (!boundary().isEmpty()) {
            lines.add("The estimate is on a boundary: " + boundary() + ".");
        }
        if (endings().total() > 0) {
            lines.add("Replicates: " + endings().describe() + ".");
        }
        return lines;
    }

    static String ends(TableRow row) {
        return NumberFormats.interval(row.number("conf_low"), row.number("conf_high"));
    }
}
