package dev.flypaper.cli;

import dev.flypaper.engine.SpecificationState;
import dev.flypaper.model.FitStatus;
import dev.flypaper.model.TestResult;
import dev.flypaper.results.Messages;
import dev.flypaper.results.TermResult;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Specifications side by side, and those that can be compared ranked by AIC. */
final class ComparisonView {
    private static final int COLUMNS_IN_A_PANEL = 6;
    private static final int MOST_SHOWN = 12;
    private static final int MOST_TERMS = 80;
    private static final int MOST_RANKED = 10;
    private static final int MOST_RANKINGS = 5;

    private ComparisonView() {}

    static void print(List<SpecificationState> studies, Terminal terminal) {
        List<SpecificationState> shown = studies.stream().limit(MOST_SHOWN).toList();
        for (int k = 0; k < shown.size(); k++) {
            terminal.print("(" + (k + 1) + ") " + ResultsView.heading(shown.get(k)));
            Messages.of(shown.get(k)).stream()
                    .filter(Messages.Message::isInfo)
                    .forEach(message -> terminal.print("    " + message.text()));
        }
        for (int from = 0; from < shown.size(); from += COLUMNS_IN_A_PANEL) {
            terminal.print("");
            printPanel(shown.subList(from, Math.min(shown.size(), from + COLUMNS_IN_A_PANEL)), from, terminal);
        }
        terminal.print("In parentheses: bootstrap standard errors, or the model's where there are no replicates.");
        if (shown.stream()
                .flatMap(study -> TermResult.all(study).stream())
                .anyMatch(term -> term.summary().isHeavyTailed())) {
            terminal.print(
                    "A question mark means heavy tails: read that term's interval in the estimates table instead.");
        }
        if (studies.size() > shown.size()) {
            long failed =
                    studies.stream().filter(study -> study.solution().isEmpty()).count();
            terminal.print(String.format(
                    Locale.ROOT,
                    "These are the first %d of %,d specifications, of which %,d failed. The tables hold them all.",
                    shown.size(),
                    studies.size(),
                    failed));
        }
        printRankings(studies, terminal);
        terminal.print("");
    }

    private static void printPanel(List<SpecificationState> studies, int before, Terminal terminal) {
        Map<String, Map<SpecificationState, TermResult>> terms = new LinkedHashMap<>();
        studies.forEach(study -> TermResult.all(study)
                .forEach(term -> terms.computeIfAbsent(term.name(), name -> new HashMap<>())
                        .put(study, term)));
        TextTable table = new TextTable()
                .add(row("term", studies, study -> Optional.of("(" + (before + studies.indexOf(study) + 1) + ")")));
        terms.entrySet().stream().limit(MOST_TERMS).forEach(entry -> {
            Function<SpecificationState, Optional<TermResult>> term =
                    study -> Optional.ofNullable(entry.getValue().get(study));
            table.add(row(
                    entry.getKey(),
                    studies,
                    study -> term.apply(study).map(found -> TextTable.number(found.estimate()) + " ")));
            List<String> errors = row(
                    "",
                    studies,
                    study -> term.apply(study)
                            .map(found -> study.summary().isPresent()
                                    ? found.summary().error()
                                    : found.modelError())
                            .filter(Double::isFinite)
                            .map(error -> "(" + TextTable.number(error)
                                    + (term.apply(study).orElseThrow().summary().isHeavyTailed() ? "?)" : ")")));
            if (!String.join("", errors).isEmpty()) {
                table.add(errors);
            }
        });
        studies.stream()
                .flatMap(study -> tests(study).map(TestResult::name))
                .distinct()
                .forEach(name -> table.add(row(
                        "test " + name,
                        studies,
                        study -> tests(study)
                                .filter(test -> test.name().equals(name))
                                .map(test -> TextTable.number(test.statistic()) + " [p "
                                        + ResultsView.pValue(test.pValue()) + "]")
                                .findFirst())));
        table.add(row(
                "log-likelihood",
                studies,
                study -> study.solution()
                        .map(solution -> TextTable.decimals(solution.estimate().logLikelihood(), 2) + " ")));
        table.add(row(
                "status",
                studies,
                study -> Optional.of(
                        study.solution()
                                        .map(solution -> solution.estimate().status())
                                        .orElse(FitStatus.FAILED)
                                        .label() + " ")));
        table.print(terminal);
        if (terms.size() > MOST_TERMS) {
            terminal.print((terms.size() - MOST_TERMS) + " more terms are in the estimates table.");
        }
    }

    private static Stream<TestResult> tests(SpecificationState study) {
        return study.solution().stream().flatMap(solution -> solution.fit().diagnostics().tests().stream());
    }

    private static List<String> row(
            String label, List<SpecificationState> studies, Function<SpecificationState, Optional<String>> cell) {
        return Stream.concat(
                        Stream.of(label),
                        studies.stream().map(study -> cell.apply(study).orElse("")))
                .toList();
    }

    private static void printRankings(List<SpecificationState> studies, Terminal terminal) {
        Map<String, List<SpecificationState>> comparable = studies.stream()
                .filter(study -> study.solution()
                        .filter(solution -> Double.isFinite(solution.aic()))
                        .isPresent())
                .collect(Collectors.groupingBy(
                        study -> study.specification().explains()
                                + study.binding().orElseThrow().census().signature(),
                        LinkedHashMap::new,
                        Collectors.toList()));
        comparable.values().stream()
                .filter(group -> group.size() > 1)
                .limit(MOST_RANKINGS)
                .forEach(group -> {
                    List<SpecificationState> ranked = group.stream()
                            .sorted(Comparator.comparingDouble(ComparisonView::aic))
                            .limit(MOST_RANKED)
                            .toList();
                    TextTable table =
                            new TextTable().add("ranked by AIC, on the same rows", "parameters", "AIC", "above best");
                    for (SpecificationState study : ranked) {
                        table.add(
                                study.id(),
                                String.valueOf(
                                        study.solution().orElseThrow().fit().freeParameters()),
                                TextTable.decimals(aic(study), 2),
                                TextTable.decimals(aic(study) - aic(ranked.get(0)), 2));
                    }
                    terminal.print("");
                    table.print(terminal);
                });
    }

    private static double aic(SpecificationState study) {
        return study.solution().orElseThrow().aic();
    }
}
