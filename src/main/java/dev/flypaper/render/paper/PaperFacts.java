package dev.flypaper.render.paper;

import dev.flypaper.job.TableOptions;
import dev.flypaper.job.TermLabels;
import dev.flypaper.message.MessageText;
import dev.flypaper.numeric.Concat;
import dev.flypaper.render.Comparison;
import dev.flypaper.render.Comparison.TableLine;
import dev.flypaper.render.NumberFormats;
import dev.flypaper.render.RunOverview;
import dev.flypaper.render.SpecificationTables;
import dev.flypaper.render.StandardErrors;
import dev.flypaper.render.TermGroup;
import dev.flypaper.results.TableRow;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a paper's table says of how it was estimated. A fact that all its columns share is a sentence, and any other is a row. */
record PaperFacts(List<SpecificationTables> columns, TermLabels labels, TableOptions options) {
    /** A fact's row, its sentence with %s for its value, and its value, which is empty where it does not apply. */
    private record Fact(String row, String sentence, Function<SpecificationTables, String> value) {}

    private List<Fact> facts() {
        return List.of(
                new Fact(
                        "Model",
                        "The model is %s.",
                        spec -> spec.fit.text(spec.fit.text("title").isEmpty() ? "model" : "title")),
                new Fact(
                        "Outcomes",
                        "The outcomes are %s.",
                        spec -> spec.fit.text("outcome").contains(", ") ? name(spec, "outcome") : ""),
                new Fact("Weights", "Observations are weighted by %s.", spec -> name(spec, "weights")),
                new Fact("Clustered by", "Errors are clustered by %s.", spec -> name(spec, "cluster")),
                new Fact("Strata", "The strata are given by %s.", spec -> name(spec, "strata")),
                new Fact("Inference", "Inference is by %s.", PaperFacts::inference),
                new Fact(
                        "Replicates",
                        "It uses %s replicates.",
                        spec -> positive(spec.endings().ok() + spec.endings().boundary())),
                new Fact(
                        "Replicates on a boundary",
                        "Of these, %s ended on a boundary.",
                        spec -> positive(spec.endings().boundary())),
                new Fact(
                        "Replicates that failed",
                        "A further %s failed.",
                        spec -> positive(spec.endings().failed())));
    }

    private static String inference(SpecificationTables spec) {
        if (!spec.isBootstrapped()) {
            return StandardErrors.of(spec) == StandardErrors.ROBUST
                    ? "robust standard errors"
                    : "model-based standard errors";
        }
        return switch (spec.fit.text("scheme")) {
            case "jackknife" -> "the jackknife";
            case "supplied" -> "replicate weights";
            case "survey" -> "the Rao–Wu bootstrap";
            case "poisson", "bayesian" -> "the " + TermLabels.capitalized(spec.fit.text("scheme")) + " bootstrap";
            default -> ("the " + spec.fit.text("scheme")).strip() + " bootstrap";
        };
    }

    List<TableLine> rows(List<TableRow> shown) {
        List<TableLine> rows = new ArrayList<>();
        Set<String> listed = shown.stream()
                .flatMap(term -> TermGroup.factor(term.text("term")).stream())
                .collect(Collectors.toSet());
        columns.stream()
                .flatMap(spec -> effects(spec).stream())
                .distinct()
                .filter(factor -> !listed.contains(factor))
                .forEach(factor -> rows.add(Comparison.entry(
                        TermLabels.capitalized(labels.name(factor.replaceAll("factor\\((.*?)\\)", "$1")))
                                + " fixed effects",
                        columns,
                        spec -> effects(spec).contains(factor) ? "Yes" : "No")));
        rows.add(Comparison.entry("Observations", columns, spec -> MessageText.whole(spec.fit.whole("n"))));
        rows.add(Comparison.entry("Clusters", columns, spec -> positive(spec.fit.whole("clusters"))));
        columns.stream()
                .map(PaperFacts::kindOfRSquared)
                .distinct()
                .forEach(kind -> rows.add(Comparison.entry(
                        kind,
                        columns,
                        spec -> kindOfRSquared(spec).equals(kind)
                                ? NumberFormats.decimals(spec.fit.number("r_squared"), 3)
                                : "")));
        rows.add(Comparison.entry(
                "Log-likelihood", columns, spec -> NumberFormats.decimals(spec.fit.number("log_lik"), 2)));
        columns.stream()
                .flatMap(spec -> spec.tests.stream())
                .map(test -> test.text("test"))
                .filter(test -> test.startsWith("first-stage-robust"))
                .distinct()
                .forEach(test -> rows.add(Comparison.entry(
                        "First-stage F (effective)"
                                + labels.name(test.substring("first-stage-robust".length())
                                        .replace(":", ", ")),
                        columns,
                        spec -> ofTest(spec, test, "statistic", f -> NumberFormats.decimals(f, 1)))));
        columns.stream()
                .flatMap(spec -> spec.tests.stream())
                .filter(test -> Double.isFinite(test.number("p_value_bootstrap")))
                .map(test -> test.text("test"))
                .distinct()
                .forEach(test -> rows.add(Comparison.entry(
                        "Bootstrap p-value: " + labels.name(test),
                        columns,
                        spec -> ofTest(spec, test, "p_value_bootstrap", NumberFormats::pValue))));
        facts().stream()
                .filter(fact -> !isShared(fact))
                .forEach(fact -> rows.add(Comparison.entry(
                        fact.row(), columns, spec -> fact.value().apply(spec).replaceFirst("^the ", ""))));
        rows.removeIf(row -> row.cells().stream().allMatch(cell -> cell.text().isEmpty()));
        return rows;
    }

    private static String ofTest(SpecificationTables spec, String test, String column, DoubleFunction<String> format) {
        return spec.tests.stream()
                .filter(row -> row.text("test").equals(test))
                .map(row -> format.apply(row.number(column)))
                .collect(Collectors.joining());
    }

    List<String> notes(RunOverview run, List<TableRow> all, List<TableRow> shown) {
        if (columns.isEmpty()) {
            return List.of("No specification could be fitted.");
        }
        List<String> sentences = new ArrayList<>();
        facts().stream()
                .filter(fact ->
                        isShared(fact) && !fact.value().apply(columns.get(0)).isEmpty())
                .forEach(fact ->
                        sentences.add(fact.sentence().formatted(fact.value().apply(columns.get(0)))));
        sentences.add(Comparison.legend(columns, options.intervals()));
        if (options.stars()) {
            sentences.add("* p < 0.10, ** p < 0.05, *** p < 0.01.");
        }
        List<TableRow> effects = TermGroup.sort(all).getOrDefault(TermGroup.FIXED_EFFECTS, List.of());
        if (!Set.copyOf(Concat.join(shown, effects)).containsAll(all)
                || (effects.isEmpty() && columns.stream().anyMatch(spec -> spec.termsLeftOut() > 0))) {
            sentences.add("Other terms were estimated and are not shown.");
        }
        long failed = run.specifications() - run.fitted();
        if (columns.size() < run.specifications()) {
            sentences.add(
                    "Shown are " + columns.size() + " of " + MessageText.count(run.specifications(), "specification")
                            + "." + (failed > 0 ? " " + MessageText.whole(failed) + " could not be fitted." : ""));
        }
        return List.of(String.join(" ", sentences));
    }

    private boolean isShared(Fact fact) {
        return columns.stream().map(fact.value()).distinct().count() <= 1;
    }

    private String name(SpecificationTables spec, String column) {
        return labels.name(spec.fit.text(column));
    }

    private static List<String> effects(SpecificationTables spec) {
        return Stream.concat(
                        Stream.of(spec.fit.text("absorbed").split("; ", -1)).filter(each -> !each.isEmpty()),
                        TermGroup.fixedEffects(spec.terms.values()).stream())
                .toList();
    }

    /** A model with cuts has McFadden's. */
    private static String kindOfRSquared(SpecificationTables spec) {
        return spec.terms.keySet().stream().anyMatch(term -> term.startsWith("cut:"))
                ? "Pseudo R²"
                : spec.fit.text("absorbed").isEmpty() ? "R²" : "Within R²";
    }

    private static String positive(long count) {
        return count > 0 ? MessageText.whole(count) : "";
    }
}
