package dev.flypaper.results;

import dev.flypaper.engine.BootstrapSummary;
import dev.flypaper.engine.FullSampleFit;
import dev.flypaper.engine.MultiStartResult;
import dev.flypaper.engine.PreparedJob;
import dev.flypaper.engine.ReplicateStatistics;
import dev.flypaper.engine.SpecificationState;
import dev.flypaper.model.Estimate;
import dev.flypaper.model.likelihood.Optima;
import java.util.List;
import java.util.Optional;

/** The tables of a finished session, made row by row as they are scanned. */
public record StudyTables(PreparedJob session) implements Tables {
    @Override
    public void scan(ResultTable table, RowSink plain) {
        RowSink sink = plain.withNulls();
        if (table == ResultTable.MESSAGES) {
            Messages.ofRun(session).forEach(message -> sink.add(null, message.level(), message.text()));
        }
        for (SpecificationState study : session.studies()) {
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

    private static void fit(SpecificationState study, RowSink sink) {
        Optional<ReplicateStatistics> tally = study.summary().map(BootstrapSummary::tally);
        Estimate estimate = study.solution()
                .map(FullSampleFit::estimate)
                .orElseGet(() -> Estimate.failed(study.failure().orElse("")));
        sink.add(
                study.id(),
                estimate.status().label(),
                estimate.message(),
                study.binding().map(binding -> binding.census().individuals()).orElse(null),
                study.selection().map(Messages::dropped).orElse(null),
                estimate.logLikelihood(),
                study.solution().map(FullSampleFit::aic).orElse(null),
                study.solution().map(FullSampleFit::bic).orElse(null),
                tally.map(ReplicateStatistics::ok).orElse(0),
                tally.map(ReplicateStatistics::boundary).orElse(0),
                tally.map(ReplicateStatistics::failed).orElse(0));
    }

    private static void starts(SpecificationState study, MultiStartResult climbs, RowSink sink) {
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
