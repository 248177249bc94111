package dev.flypaper.results;

import dev.flypaper.engine.Climbs;
import dev.flypaper.engine.Session;
import dev.flypaper.engine.Solution;
import dev.flypaper.engine.Study;
import dev.flypaper.engine.Summary;
import dev.flypaper.engine.Tally;
import dev.flypaper.model.Estimate;
import dev.flypaper.model.likelihood.Optima;
import java.util.List;
import java.util.Optional;

/** The tables of a finished session, made row by row as they are scanned. */
public record StudyTables(Session session) implements Tables {
    @Override
    public void scan(ResultTable table, RowSink plain) {
        RowSink sink = plain.withNulls();
        if (table == ResultTable.MESSAGES) {
            Messages.ofRun(session).forEach(message -> sink.add(null, message.level(), message.text()));
        }
        for (Study study : session.studies()) {
            String id = study.id();
            switch (table) {
                case FITS -> fit(study, sink);
                case SPECS -> study.specification().choices().forEach((axis, choice) -> sink.add(id, axis, choice));
                case MESSAGES -> Messages.of(study).forEach(message -> sink.add(id, message.level(), message.text()));
                case STARTS -> study.climbs().ifPresent(climbs -> starts(study, climbs, sink));
                case OPTIMA -> study.climbs().ifPresent(climbs -> optima(id, climbs.optima(), sink));
                default -> study.solution().ifPresent(solution -> new SolutionRows(study, solution, sink).scan(table));
            }
        }
    }

    private static void fit(Study study, RowSink sink) {
        Optional<Tally> tally = study.summary().map(Summary::tally);
        Estimate estimate = study.solution()
                .map(Solution::estimate)
                .orElseGet(() -> Estimate.failed(study.failure().orElse("")));
        sink.add(
                study.id(),
                estimate.status().label(),
                estimate.message(),
                study.binding().map(binding -> binding.census().individuals()).orElse(null),
                study.selection().map(Messages::dropped).orElse(null),
                estimate.logLikelihood(),
                study.solution().map(Solution::aic).orElse(null),
                study.solution().map(Solution::bic).orElse(null),
                tally.map(Tally::ok).orElse(0),
                tally.map(Tally::boundary).orElse(0),
                tally.map(Tally::failed).orElse(0));
    }

    private static void starts(Study study, Climbs climbs, RowSink sink) {
        List<String> terms = study.binding().orElseThrow().terms();
        for (int start = 0; start < climbs.starts().size(); start++) {
            Estimate end = climbs.ends().get(start);
            double[] initial = climbs.starts().get(start);
            for (int j = 0; j < initial.length; j++) {
                sink.add(
                        study.id(),
                        start + 1,
                        end.status().label(),
                        end.logLikelihood(),
                        end.usable() ? climbs.optima().reached()[start] : null,
                        terms.get(j),
                        initial[j],
                        end.usable() ? end.values()[j] : Double.NaN,
                        end.message());
            }
        }
    }

    private static void optima(String id, Optima optima, RowSink sink) {
        for (int peak = 1; peak <= optima.peaks().size(); peak++) {
            Estimate estimate = optima.peaks().get(peak - 1);
            sink.add(
                    id,
                    peak,
                    estimate.status().label(),
                    estimate.logLikelihood(),
                    optima.starts(peak),
                    estimate.message());
        }
    }
}
