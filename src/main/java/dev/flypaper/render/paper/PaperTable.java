package dev.flypaper.render.paper;

import dev.flypaper.design.Design;
import dev.flypaper.job.TableOptions;
import dev.flypaper.job.TermLabels;
import dev.flypaper.model.TermRole;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Normal;
import dev.flypaper.render.Comparison;
import dev.flypaper.render.Comparison.Cell;
import dev.flypaper.render.Comparison.TableLine;
import dev.flypaper.render.Footnotes;
import dev.flypaper.render.RunOverview;
import dev.flypaper.render.SpecificationTables;
import dev.flypaper.render.StandardErrors;
import dev.flypaper.render.TermGroup;
import dev.flypaper.results.TableRow;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.DoubleStream;

/** Chooses and words the rows of the table for a paper. */
public final class PaperTable {
    /** Without {@code table.digits}, a row has enough decimals for three digits of its smallest standard error, unless that takes more than this. */
    private static final int MOST_DECIMALS = 7;

    /** Standard errors within this factor of each other count as of one size. */
    private static final double ALIKE = 8;

    /** Beside a model's main results, more controls than this are left out unless the job lists them. */
    private static final int MOST_CONTROLS = 24;

    private final List<SpecificationTables> columns;
    private final TableOptions options;
    private final TermLabels labels;
    private final Footnotes footnotes = new Footnotes(List.of());

    private PaperTable(List<SpecificationTables> columns, TableOptions options) {
        this.columns = columns;
        this.options = options;
        labels = new TermLabels(options.labels(), Map.of());
    }

    public static Comparison of(RunOverview run, TableOptions options) {
        PaperTable table = new PaperTable(List.copyOf(run.shown().values()), options);
        List<TableRow> all = Comparison.terms(table.columns);
        List<TableRow> shown = table.choose(all);
        List<TableLine> head = table.head();
        List<TableLine> body =
                shown.stream().flatMap(term -> table.lines(term).stream()).toList();
        PaperFacts facts = new PaperFacts(table.columns, table.labels, options);
        return new Comparison(
                head,
                body,
                List.of(),
                facts.rows(shown),
                Concat.join(facts.notes(run, all, shown), table.footnotes.lines()));
    }

    private List<TableRow> choose(List<TableRow> all) {
        if (options.terms().isEmpty()) {
            SortedMap<TermGroup, List<TableRow>> groups = TermGroup.sort(all);
            groups.remove(TermGroup.FIXED_EFFECTS);
            groups.computeIfPresent(TermGroup.CONTROLS, (group, terms) -> terms.size() > MOST_CONTROLS ? null : terms);
            // A constant comes last among the coefficients.
            return groups.values().stream()
                    .flatMap(group -> group.stream()
                            .sorted(Comparator.comparing(
                                    term -> term.text("term").equals(Design.INTERCEPT))))
                    .toList();
        }
        List<String> names = all.stream().map(term -> term.text("term")).toList();
        return options.terms().stream()
                .flatMap(entry -> TableOptions.matches(entry, names).stream())
                .distinct()
                .map(name -> all.get(names.indexOf(name)))
                .toList();
    }

    private List<TableLine> head() {
        List<Cell> numbers = new ArrayList<>();
        columns.forEach(spec -> numbers.add(new Cell(
                "(" + (numbers.size() + 1) + ")",
                footnotes.mark(
                        spec.boundary().isEmpty() ? "" : "The estimate lies on a boundary of the parameter space."))));
        List<TableLine> head = new ArrayList<>(List.of(new TableLine("", numbers)));
        if (columns.stream()
                .map(spec -> spec.fit.text("outcome"))
                .allMatch(outcome -> !outcome.isEmpty() && !outcome.contains(", "))) {
            head.add(Comparison.entry("Outcome", columns, spec -> labels.of(spec.fit.text("outcome"))));
        }
        // An axis over a list of regressors says nothing that the rows do not.
        columns.stream()
                .flatMap(spec -> spec.choices.keySet().stream())
                .distinct()
                .filter(axis -> !axis.equals("outcome")
                        && columns.stream()
                                .noneMatch(spec ->
                                        spec.choices.getOrDefault(axis, "").matches(".*\\w\\+\\D.*")))
                .forEach(axis -> head.add(Comparison.entry(
                        labels.of(axis), columns, spec -> labels.name(spec.choices.getOrDefault(axis, "")))));
        return head;
    }

    private List<TableLine> lines(TableRow any) {
        String name = any.text("term");

        List<Cell> above = new ArrayList<>();
        List<Cell> below = new ArrayList<>();
        for (SpecificationTables spec : columns) {
            TableRow term = spec.terms.get(name);
            boolean intervals = options.intervals() && spec.isBootstrapped();
            DoubleFunction<String> format = format(name, spec);
            above.add(
                    term == null
                            ? new Cell("", "")
                            : new Cell(
                                    format.apply(term.number("estimate")) + stars(spec, term),
                                    footnotes.mark(PaperNotes.of(term, intervals))));
            below.add(new Cell(
                    term == null
                            ? ""
                            : intervals
                                    ? interval(term, format)
                                    : Footnotes.bracketed(
                                            format.apply(StandardErrors.of(spec).in(term))),
                    ""));
        }
        return List.of(
                new TableLine(any.text("label").isEmpty() ? labels.of(name) : any.text("label"), above),
                new TableLine("", below));
    }

    private static String interval(TableRow term, DoubleFunction<String> format) {
        String low = format.apply(term.number("conf_low"));
        String high = format.apply(term.number("conf_high"));
        return low.isEmpty() && high.isEmpty()
                ? ""
                : "[" + (low.isEmpty() ? "-∞" : low) + ", " + (high.isEmpty() ? "∞" : high) + "]";
    }

    /** Without replicates, the p-value is the normal one of the analytic error. */
    private String stars(SpecificationTables spec, TableRow term) {
        double p = spec.isBootstrapped() || term.text("role").equals(TermRole.SIGMA.label())
                ? term.number("p_value")
                : 2
                        * Normal.upperTail(Math.abs(term.number("estimate")
                                / StandardErrors.of(spec).in(term)));
        return !options.stars() ? "" : p < 0.01 ? "***" : p < 0.05 ? "**" : p < 0.1 ? "*" : "";
    }

    /** The standard error, or NaN where there is none. */
    private static double size(SpecificationTables spec, String name) {
        TableRow term = spec.terms.get(name);
        double error = term == null ? Double.NaN : StandardErrors.of(spec).in(term);
        return error > 0 ? error : Double.NaN;
    }

    /** A row shares its decimals among the columns whose standard errors are of about one size. */
    private DoubleFunction<String> format(String name, SpecificationTables own) {
        Function<ToDoubleBiFunction<SpecificationTables, TableRow>, DoubleStream> values = value -> columns.stream()
                .filter(spec -> spec.terms.containsKey(name))
                .filter(spec ->
                        !(size(spec, name) < size(own, name) / ALIKE || size(spec, name) > size(own, name) * ALIKE))
                .mapToDouble(spec -> Math.abs(value.applyAsDouble(spec, spec.terms.get(name))))
                .filter(size -> size > 0 && Double.isFinite(size));
        double largest =
                values.apply((spec, term) -> term.number("estimate")).max().orElse(1);
        double least = values.apply((spec, term) -> StandardErrors.of(spec).in(term))
                .min()
                .orElse(largest / 10);
        int needed = Math.max(0, 2 - (int) Math.floor(Math.log10(Math.max(least, 1e-9 * largest))));
        int places = options.digits().orElse(needed == MOST_DECIMALS + 1 ? MOST_DECIMALS : needed);
        boolean scientific = largest >= 1e12 || (options.digits().isEmpty() && places > MOST_DECIMALS);
        String pattern = scientific ? "%.2e" : "%,." + places + "f";
        return value -> !Double.isFinite(value)
                ? ""
                : String.format(Locale.ROOT, scientific && value == 0 ? "%.0f" : pattern, value)
                        .replaceFirst("^-(?=[0.]*$)", "");
    }
}
