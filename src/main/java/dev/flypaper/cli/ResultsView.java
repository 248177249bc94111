package dev.flypaper.cli;

import dev.flypaper.engine.Binding;
import dev.flypaper.engine.Solution;
import dev.flypaper.engine.Study;
import dev.flypaper.engine.Summary;
import dev.flypaper.inference.Interval;
import dev.flypaper.job.Bootstrap;
import dev.flypaper.job.Specification;
import dev.flypaper.model.Settings;
import dev.flypaper.model.TestResult;
import dev.flypaper.model.Words;
import dev.flypaper.results.Messages;
import dev.flypaper.results.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** The regression table of one specification, or several side by side. */
final class ResultsView {
    private static final int MOST_TERMS = 400;

    private ResultsView() {}

    static void print(List<Study> studies, Terminal terminal) {
        if (studies.size() > 1) {
            ComparisonView.print(studies, terminal);
            return;
        }
        Study study = studies.get(0);
        terminal.print(heading(study));
        study.solution().ifPresent(solution -> {
            terminal.print("");
            printTerms(study, terminal);
            printTests(study, solution, terminal);
            terminal.print("");
            if (Double.isFinite(solution.aic())) {
                terminal.print("Log-likelihood "
                        + TextTable.decimals(solution.estimate().logLikelihood(), 3) + ", AIC "
                        + TextTable.decimals(solution.aic(), 2) + ", BIC " + TextTable.decimals(solution.bic(), 2)
                        + ".");
            }
            study.summary()
                    .map(Summary::tally)
                    .ifPresent(tally -> terminal.print(String.format(
                            Locale.ROOT,
                            "Replicates: %,d ok, %,d on a boundary, %,d failed.",
                            tally.ok(),
                            tally.boundary(),
                            tally.failed())));
        });
        Messages.of(study).stream().filter(Messages.Message::isInfo).forEach(message -> terminal.print(message.text()));
    }

    static String heading(Study study) {
        Specification specification = study.specification();
        Settings model = specification.settings().block("model");
        Bootstrap bootstrap = specification.bootstrap();
        String rows = study.binding()
                .map(Binding::census)
                .map(census -> String.format(Locale.ROOT, ", n = %,d", census.individuals())
                        + (census.clusters() > 0 ? " in " + Words.count(census.clusters(), "cluster") : ""))
                .orElse("");
        return study.id() + ": " + model.text("type")
                + model.optionalText("outcome").map(outcome -> " of " + outcome).orElse("") + rows
                + (bootstrap.replicates() == 0
                        ? ""
                        : ", "
                                + Words.count(
                                        bootstrap.replicates(),
                                        bootstrap.scheme().label() + " replicate") + ", seed " + bootstrap.seed());
    }

    private static void printTerms(Study study, Terminal terminal) {
        Bootstrap bootstrap = study.specification().bootstrap();
        String level = Words.label(Math.rint(bootstrap.level() * 1e6) / 1e4) + "% "
                + bootstrap.intervals().get(0).label();
        TextTable table =
                new TextTable().add("term", "estimate", "boot se", "model se", "robust se", level, "p", "note");
        List<Term> terms = Term.all(study);
        List<String> notes = new ArrayList<>();
        for (Term term : terms.subList(0, Math.min(MOST_TERMS, terms.size()))) {
            Interval interval = term.summary().intervals().get(0);
            String note = term.note().replace("; " + Term.NO_REPLICATES, "").replace(Term.NO_REPLICATES, "");
            if (!note.isEmpty() && !notes.contains(note)) {
                notes.add(note);
            }
            table.add(
                    term.name(),
                    TextTable.number(term.estimate()),
                    TextTable.number(term.summary().error()),
                    TextTable.number(term.modelError()),
                    TextTable.number(term.robustError()),
                    Double.isNaN(interval.low())
                            ? ""
                            : "[" + TextTable.number(interval.low()) + ", " + TextTable.number(interval.high()) + "]",
                    pValue(term.summary().pValue()),
                    note.isEmpty() ? "" : "(" + (notes.indexOf(note) + 1) + ")");
        }
        table.print(terminal);
        if (terms.size() > MOST_TERMS) {
            terminal.print((terms.size() - MOST_TERMS) + " more terms are in the estimates table.");
        }
        IntStream.range(0, notes.size()).forEach(k -> terminal.print("(" + (k + 1) + ") " + notes.get(k)));
    }

    private static void printTests(Study study, Solution<?> solution, Terminal terminal) {
        List<TestResult> tests = solution.fit().findings().tests();
        if (tests.isEmpty()) {
            return;
        }
        TextTable table = new TextTable().add("test", "statistic", "df", "p", "bootstrap p");
        for (TestResult test : tests) {
            double bootstrapped = study.summary()
                    .map(summary -> summary.tally().pValues().get(test.name()))
                    .orElse(Double.NaN);
            table.add(
                    test.name(),
                    TextTable.number(test.statistic()),
                    Words.label(test.degrees()),
                    pValue(test.pValue()),
                    pValue(bootstrapped));
        }
        terminal.print("");
        table.print(terminal);
    }

    static String pValue(double p) {
        return p < 0.0005 ? "<0.001" : TextTable.decimals(p, 3);
    }
}
