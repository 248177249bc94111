package dev.flypaper.cli;

import dev.flypaper.engine.BootstrapSummary;
import dev.flypaper.engine.BoundSpecification;
import dev.flypaper.engine.FullSampleFit;
import dev.flypaper.engine.SpecificationState;
import dev.flypaper.inference.intervals.Interval;
import dev.flypaper.job.BootstrapOptions;
import dev.flypaper.job.Specification;
import dev.flypaper.message.MessageText;
import dev.flypaper.model.Settings;
import dev.flypaper.model.TestResult;
import dev.flypaper.results.Messages;
import dev.flypaper.results.TermResult;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** The regression table of one specification, or several side by side. */
final class ResultsView {
    private static final int MOST_TERMS = 400;

    private ResultsView() {}

    static void print(List<SpecificationState> studies, Terminal terminal) {
        if (studies.size() > 1) {
            ComparisonView.print(studies, terminal);
            return;
        }
        SpecificationState study = studies.get(0);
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
                    .map(BootstrapSummary::tally)
                    .ifPresent(tally -> terminal.print(String.format(
                            Locale.ROOT,
                            "Replicates: %,d ok, %,d on a boundary, %,d failed.",
                            tally.ok(),
                            tally.boundary(),
                            tally.failed())));
        });
        Messages.of(study).stream().filter(Messages.Message::isInfo).forEach(message -> terminal.print(message.text()));
    }

    static String heading(SpecificationState study) {
        Specification specification = study.specification();
        Settings model = specification.settings().block("model");
        BootstrapOptions bootstrap = specification.bootstrap();
        String rows = study.binding()
                .map(BoundSpecification::census)
                .map(census -> String.format(Locale.ROOT, ", n = %,d", census.individuals())
                        + (census.clusters() > 0 ? " in " + MessageText.count(census.clusters(), "cluster") : ""))
                .orElse("");
        return study.id() + ": " + model.text("type")
                + model.optionalText("outcome").map(outcome -> " of " + outcome).orElse("") + rows
                + (bootstrap.replicates() == 0
                        ? ""
                        : ", "
                                + MessageText.count(
                                        bootstrap.replicates(),
                                        bootstrap.scheme().label() + " replicate") + ", seed " + bootstrap.seed());
    }

    private static void printTerms(SpecificationState study, Terminal terminal) {
        BootstrapOptions bootstrap = study.specification().bootstrap();
        String level = MessageText.label(Math.rint(bootstrap.level() * 1e6) / 1e4) + "% "
                + bootstrap.intervals().get(0).label();
        TextTable table =
                new TextTable().add("term", "estimate", "boot se", "model se", "robust se", level, "p", "note");
        List<TermResult> terms = TermResult.all(study);
        List<String> notes = new ArrayList<>();
        for (TermResult term : terms.subList(0, Math.min(MOST_TERMS, terms.size()))) {
            Interval interval = term.summary().intervals().get(0);
            String note =
                    term.note().replace("; " + TermResult.NO_REPLICATES, "").replace(TermResult.NO_REPLICATES, "");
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

    private static void printTests(SpecificationState study, FullSampleFit<?> solution, Terminal terminal) {
        List<TestResult> tests = solution.fit().diagnostics().tests();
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
                    MessageText.label(test.degrees()),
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
