package dev.flypaper.engine;

import dev.flypaper.api.InputException;
import dev.flypaper.data.ColumnRequest;
import dev.flypaper.data.EstimationSample;
import dev.flypaper.data.EvaluatedData;
import dev.flypaper.engine.backend.BoundSpecification;
import dev.flypaper.engine.backend.ExecutionBackend;
import dev.flypaper.engine.backend.TermTraits;
import dev.flypaper.inference.DerivedTerms;
import dev.flypaper.inference.TermExpression;
import dev.flypaper.inference.comparison.Comparability;
import dev.flypaper.inference.resampling.Jackknife;
import dev.flypaper.inference.resampling.SampleCounts;
import dev.flypaper.inference.resampling.SamplingDesign;
import dev.flypaper.inference.resampling.SchemeChecks;
import dev.flypaper.io.input.DataOptions;
import dev.flypaper.job.BootstrapOptions;
import dev.flypaper.job.Job;
import dev.flypaper.job.Specification;
import dev.flypaper.job.Surface;
import dev.flypaper.message.MessageText;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.DataRequirements;
import dev.flypaper.model.Estimator;
import dev.flypaper.model.ResamplingScheme;
import dev.flypaper.model.Variable;
import dev.flypaper.model.likelihood.MaximumLikelihood;
import dev.flypaper.model.likelihood.StartOptions;
import dev.flypaper.numeric.Concat;
import dev.flypaper.sample.Blocks;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Schema;
import dev.flypaper.sample.Strata;
import dev.flypaper.sample.WeightedSample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToLongFunction;

/** Binds each specification to its data without estimating anything: selects rows, checks them, and names the terms. */
final class Binder {

    private final ExecutionBackend backend;
    private final boolean dropsIncompleteRows;
    private final JobNames names = new JobNames();

    Binder(ExecutionBackend backend, boolean dropsIncompleteRows) {
        this.backend = backend;
        this.dropsIncompleteRows = dropsIncompleteRows;
    }

    /** What it asks of the data: its sample, and then the units of its design if they can differ from the sample's. */
    static List<ColumnRequest> requests(Specification specification) {
        String where = specification.where().orElse(null);
        ColumnRequest sample = new ColumnRequest(
                where,
                specification.subpopulation().orElse(null),
                specification.needs().withBases(specification.bases()));
        boolean keepsUnits = sample.subpopulation() != null
                || specification.bootstrap().scheme().has(ResamplingScheme.Property.FOLLOWS_DESIGN);
        return keepsUnits
                ? List.of(
                        sample,
                        new ColumnRequest(
                                where,
                                new DataRequirements(
                                        specification.sampling().unitsOnly().variables(), List.of())))
                : List.of(sample);
    }

    /** It refuses a name that no specification knows. */
    List<PreparedSpecification> bindAll(
            Job job, Map<DataOptions, Integer> tableOf, List<EvaluatedData> tables, boolean inParallel) {
        List<Specification> all = job.specifications();
        List<PreparedSpecification> prepared = (inParallel ? all.parallelStream() : all.stream())
                .map(each -> bind(each, Objects.requireNonNull(tableOf.get(each.data())), tables, all.size() > 1))
                .toList();
        names.refuseUnknown(job, prepared);
        return prepared;
    }

    private PreparedSpecification bind(
            Specification specification, int table, List<EvaluatedData> tables, boolean hasRivals) {
        List<Notice> notices = new ArrayList<>();
        Optional<Long> dropped = Optional.empty();
        try {
            ColumnRoles.check(specification);
            List<ColumnRequest> requests = requests(specification).stream()
                    .map(tables.get(table)::expanded)
                    .toList();
            DesignReduction reduction = new DesignReduction(
                    specification.model(),
                    dropsIncompleteRows ? asFirstReleased(requests.get(0), table, notices) : requests.get(0),
                    request -> EstimationSample.of(request, backend.chunks(table)),
                    kept -> rows(table, kept, specification.sampling()),
                    notices);
            notices.addAll(reduction.selection().warnings());
            dropped = Optional.of(noteRowsLeftOut(reduction.selection(), notices));
            Schema schema = reduction.selection().schema();
            Blocks<ModelFrame> frames = backend.frames(table, reduction.selection());
            SamplingDesign scaled = specification.sampling().scaledTo(frames, schema.rows());
            names.checkBases(specification, schema);
            SampleCounts counts = SampleCounts.of(scaled, schema, frames);
            if (requests.size() > 1) {
                EstimationSample design = EstimationSample.of(requests.get(1), backend.chunks(table));
                counts = counts.within(
                        strata(scaled, schema),
                        strata(scaled, design.schema()),
                        SampleCounts.of(scaled.unitsOnly(), design.schema(), backend.frames(table, design))
                                .design());
            }
            BootstrapOptions bootstrap = specification.bootstrap();
            notices.addAll(new SchemeChecks(bootstrap.scheme(), scaled, counts)
                    .run(strata(scaled, schema), bootstrap.resamples(), frames));
            SamplingDesign sampling = scaled.counted(counts.design(), bootstrap.scheme(), frames);
            if (bootstrap.scheme().has(ResamplingScheme.Property.ALLOWS_FOR_FEW_UNITS)) {
                bootstrap = bootstrap.withReplicates(
                        (int) Jackknife.of(counts.design()).replicates());
            }
            Estimator<?> estimator = reduction.bind(
                    kept -> rows(table, kept, sampling), tables.get(table).formulas());
            notices.addAll(EndogenousControls.warnings(specification.model(), schema));
            notices.addAll(specification.model().notices(rows(table, reduction.selection(), sampling)));
            List<Surface> surfaces = new ArrayList<>();
            if (estimator.maximumLikelihood().isPresent()) {
                MaximumLikelihood<?> likelihood = estimator.maximumLikelihood().get();
                StartOptions search = specification.search();
                Map<String, double[]> grid = new LinkedHashMap<>(search.grid());
                grid.keySet().retainAll(names.free(likelihood, "starts.grid", grid.keySet(), notices));
                estimator = likelihood.searching(new StartOptions(grid, search.sobol(), search.effort()));
                surfaces.addAll(specification.surfaces());
                surfaces.removeIf(surface -> !surface.parameters()
                        .equals(names.free(likelihood, "surfaces." + surface.name(), surface.parameters(), notices)));
            }
            MeanChecks.run(specification, schema, frames);
            List<String> averaged = Variable.expressions(specification.averaged());
            DerivedTerms derived = DerivedTerms.of(
                    Concat.join(
                            estimator.terms(),
                            averaged.stream().map(TermExpression::meanOf).toList()),
                    specification.derived());
            Map<String, TermExpression> wanted = specification.derived();
            wanted.forEach((name, formula) ->
                    names.isKnown("derived." + name, derived.explainMissing("derived." + name, formula), notices));
            Map<String, List<TermExpression>> tests = new LinkedHashMap<>(specification.tests());
            tests.entrySet()
                    .removeIf(test -> !names.isKnown(
                            "tests." + test.getKey(),
                            test.getValue().stream()
                                    .flatMap(formula ->
                                            derived.explainMissing("tests." + test.getKey(), formula).stream())
                                    .findFirst(),
                            notices));
            EstimationSample selection = reduction.selection();
            TermTraits traits = reduction
                    .traits(derived.terms(), sampling.cluster() == null ? null : rows(table, selection, sampling))
                    .with(tests, specification.model().tests(estimator.terms()), averaged);
            BoundSpecification<?> bound = new BoundSpecification<>(
                    specification.id(), table, selection, sampling, counts, estimator, derived, traits, bootstrap);
            return new PreparedSpecification(
                    specification,
                    dropped,
                    Optional.of(bound),
                    Optional.empty(),
                    surfaces,
                    reduction.omitted(derived.terms()),
                    hasRivals
                            ? Comparability.of(specification.model(), sampling, resampling(bound), frames)
                            : Comparability.ALONE,
                    notices);
        } catch (InputException fault) {
            Notice failure = NoticeCode.INVALID_SPECIFICATION.of(String.valueOf(fault.getMessage()));
            return new PreparedSpecification(
                    specification,
                    dropped,
                    Optional.empty(),
                    Optional.of(failure),
                    List.of(),
                    List.of(),
                    Comparability.ALONE,
                    notices);
        }
    }

    private static String resampling(BoundSpecification<?> bound) {
        BootstrapOptions bootstrap = bound.bootstrap();
        Strata design = bound.counts().design();
        return List.of(
                        bootstrap.scheme(),
                        bootstrap.seed(),
                        Variable.expressions(bound.sampling().supplied()),
                        Arrays.toString(design.units()),
                        Arrays.toString(design.emptied()))
                .toString();
    }

    /** The request under the first release's rule, with a warning if that loses rows. */
    private ColumnRequest asFirstReleased(ColumnRequest request, int table, List<Notice> notices) {
        ColumnRequest strict = request.requiringAll();
        ToLongFunction<ColumnRequest> rows = each ->
                EstimationSample.of(each, backend.chunks(table)).schema().rows();
        long lost = strict.equals(request) ? 0 : rows.applyAsLong(request) - rows.applyAsLong(strict);
        if (lost > 0) {
            notices.add(NoticeCode.EARLIER_ROWS.of(
                    "The release that began this folder dropped " + MessageText.count(lost, "row")
                            + " with a missing value that may now be missing, such as the from of a last bracket. The folder keeps its own rows."
                            + " To use the others too, pass --overwrite or choose another folder."));
        }
        return strict;
    }

    private WeightedSample<ModelFrame> rows(int table, EstimationSample selection, SamplingDesign sampling) {
        return new WeightedSample<>(backend.frames(table, selection)
                .map(frame -> new WeightedSample.Weighted<>(
                        frame, sampling.units(frame).base())));
    }

    private static List<String> strata(SamplingDesign sampling, Schema schema) {
        return sampling.strata() == null
                ? List.of("")
                : schema.levels(sampling.strata().expression());
    }

    /** Returns how many rows lack a value. */
    private static long noteRowsLeftOut(EstimationSample selection, List<Notice> notices) {
        long dropped =
                selection.dropped().values().stream().mapToLong(count -> count).sum();
        if (dropped > 0) {
            String causes = RunWarnings.commonest(selection.dropped(), Integer.MAX_VALUE);
            notices.add(
                    NoticeCode.DROPPED_ROWS.of("Dropped " + MessageText.count(dropped, "row") + ": " + causes + "."));
        }
        selection.excluded().forEach((key, count) -> {
            if (count > 0) {
                notices.add(NoticeCode.EXCLUDED_ROWS.of(key + " leaves out " + MessageText.count(count, "row") + "."));
            }
        });
        return dropped;
    }
}
