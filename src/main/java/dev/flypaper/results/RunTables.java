package dev.flypaper.results;

import dev.flypaper.engine.FittedSpecification;
import dev.flypaper.engine.FullSampleFit;
import dev.flypaper.engine.Group;
import dev.flypaper.engine.MultiStartResult;
import dev.flypaper.engine.RunResult;
import dev.flypaper.engine.SpecificationResult;
import dev.flypaper.engine.backend.BoundSpecification;
import dev.flypaper.engine.summary.BootstrapSummary;
import dev.flypaper.engine.summary.ReplicateStatistics;
import dev.flypaper.inference.resampling.SampleCounts;
import dev.flypaper.inference.resampling.SamplingDesign;
import dev.flypaper.job.BootstrapOptions;
import dev.flypaper.job.Specification;
import dev.flypaper.message.Notice;
import dev.flypaper.model.Estimate;
import dev.flypaper.model.Variable;
import dev.flypaper.model.likelihood.Optima;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** The tables of a run in this process, made row by row as they are scanned. */
public record RunTables(RunResult run) implements Tables {
    @Override
    public void scan(ResultTable table, RowSink plain) {
        RowSink sink = plain.withNulls();
        if (table == ResultTable.MESSAGES) {
            messages("", run.notices(), sink);
        }
        Map<String, Integer> groups = new HashMap<>();
        Map<String, Group.Member> members = new HashMap<>();
        for (Group group : run.groups()) {
            for (Group.Member each : group.members()) {
                groups.put(each.id(), group.number());
                members.put(each.id(), each);
            }
            if (table == ResultTable.ACROSS) {
                group.across()
                        .forEach(each -> sink.add(
                                each.id(),
                                each.term(),
                                each.summary(),
                                each.estimate(),
                                each.error(),
                                each.interval().low(),
                                each.interval().high(),
                                each.interval().pValue()));
            }
        }
        for (SpecificationResult result : run.specifications()) {
            String id = result.id();
            FittedSpecification fitted = result.fitted();
            Optional<Group.Member> member = Optional.ofNullable(members.get(id));
            switch (table) {
                case ACROSS -> {}
                case COMPARISONS ->
                    member.ifPresent(each -> sink.add(
                            id,
                            groups.get(id),
                            each.penalty(),
                            each.deltaAic(),
                            each.vuong().statistic(),
                            each.vuong().pValue(),
                            each.wins(),
                            each.outOfBag()));
                case FITS -> fit(result, groups.get(id), sink);
                case SPECS -> fitted.specification().choices().forEach((axis, choice) -> sink.add(id, axis, choice));
                case MESSAGES -> messages(id, result.notices(), sink);
                case STARTS -> fitted.search().ifPresent(search -> starts(id, search, sink));
                case OPTIMA -> fitted.search().ifPresent(search -> optima(id, search.optima(), sink));
                default ->
                    fitted.fit()
                            .ifPresent(full -> new FitRows(
                                            id,
                                            result,
                                            full,
                                            member.map(Group.Member::simultaneous)
                                                    .orElse(Map.of()),
                                            sink)
                                    .scan(table));
            }
        }
    }

    private static void messages(String id, List<Notice> notices, RowSink sink) {
        notices.forEach(each -> sink.add(id, each.code().level(), each.text(), each.code()));
    }

    private static void fit(SpecificationResult result, @Nullable Integer group, RowSink sink) {
        Specification specification = result.fitted().specification();
        Optional<FullSampleFit<?>> full = result.fitted().fit();
        Optional<SampleCounts> counts = result.fitted().prepared().bound().map(BoundSpecification::counts);
        Optional<ReplicateStatistics> ends = result.summary().map(BootstrapSummary::statistics);
        String failure = result.fitted().failure().map(Notice::text).orElse("");
        Estimate estimate = full.map(FullSampleFit::estimate).orElse(Estimate.failed(failure));

        SamplingDesign sampling = specification.sampling();
        BootstrapOptions bootstrap = result.fitted()
                .prepared()
                .bound()
                .map(BoundSpecification::bootstrap)
                .orElse(specification.bootstrap());
        sink.add(
                result.id(),
                estimate.status(),
                estimate.message(),
                counts.map(SampleCounts::individuals).orElse(null),
                result.fitted().prepared().dropped().orElse(null),
                estimate.logLikelihood(),
                full.map(FullSampleFit::aic).orElse(null),
                full.map(FullSampleFit::bic).orElse(null),
                ends.map(ReplicateStatistics::ok).orElse(0),
                ends.map(ReplicateStatistics::boundary).orElse(0),
                ends.map(ReplicateStatistics::failed).orElse(0),
                full.map(found -> found.fit().freeParameters()).orElse(null),
                group,
                counts.map(SampleCounts::clusters).filter(count -> count > 0).orElse(null),
                specification.settings().block("model").text("type"),
                String.join(", ", Variable.expressions(specification.model().outcomes())),
                bootstrap.scheme(),
                bootstrap.replicates(),
                bootstrap.seed(),
                expression(sampling.cluster()),
                expression(sampling.strata()),
                expression(sampling.weights()),
                full.map(found -> found.fit().diagnostics().rSquared()).orElse(Double.NaN),
                specification.settings().block("model").items("absorb").stream()
                        .map(entry -> entry instanceof List<?> crossing
                                ? StringUtils.join(crossing, " × ")
                                : entry.toString())
                        .collect(Collectors.joining("; ")),
                specification
                        .model()
                        .title()
                        .orElse(specification.settings().block("model").text("type")));
    }

    private static String expression(@Nullable Variable variable) {
        return variable == null ? "" : variable.expression();
    }

    private static void starts(String id, MultiStartResult search, RowSink sink) {
        List<String> terms = search.binding().bound().terms();
        for (int start = 0; start < search.starts().size(); start++) {
            Estimate end = search.ends().get(start);

            Integer optimum = end.usable() ? search.optima().reached()[start] : null;
            double[] initial = search.starts().get(start);
            for (int j = 0; j < initial.length; j++) {
                double last = end.usable() ? end.values()[j] : Double.NaN;
                sink.add(
                        id,
                        start + 1,
                        end.status(),
                        end.logLikelihood(),
                        optimum,
                        terms.get(j),
                        initial[j],
                        last,
                        end.message());
            }
        }
    }

    private static void optima(String id, Optima optima, RowSink sink) {
        for (int peak = 1; peak <= optima.peaks().size(); peak++) {
            Estimate fit = optima.peaks().get(peak - 1);
            sink.add(id, peak, fit.status(), fit.logLikelihood(), optima.starts(peak), fit.message());
        }
    }
}
