package dev.flypaper.engine;

import dev.flypaper.api.InputException;
import dev.flypaper.data.ColumnRequest;
import dev.flypaper.data.EstimationSample;
import dev.flypaper.design.RegressorDerivatives;
import dev.flypaper.inference.DerivedTerms;
import dev.flypaper.inference.TermExpression;
import dev.flypaper.inference.resampling.SampleCounts;
import dev.flypaper.inference.resampling.SamplingDesign;
import dev.flypaper.job.Specification;
import dev.flypaper.job.Surface;
import dev.flypaper.message.MessageText;
import dev.flypaper.model.Estimator;
import dev.flypaper.model.ResamplingScheme;
import dev.flypaper.model.likelihood.MaximumLikelihood;
import dev.flypaper.model.likelihood.StartOptions;
import dev.flypaper.sample.Blocks;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.WeightedSample;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;

/** Fits each specification to its data without estimating anything: selects rows, checks them, and names the terms. */
final class Binder {
    /** Parametric and wild replicates hold a row for each individual. */
    private static final long MOST_INDIVIDUALS = 50_000_000;

    private final ExecutionBackend workplace;
    /** Names that some specification lacks, each with its explanation. It is a mistake only if all of them do. */
    private final Map<String, String> unknown = new ConcurrentHashMap<>();

    private final Set<String> known = ConcurrentHashMap.newKeySet();

    Binder(ExecutionBackend workplace) {
        this.workplace = workplace;
    }

    static ColumnRequest request(Specification specification) {
        return new ColumnRequest(specification.where().orElse(null), specification.needs());
    }

    void bind(SpecificationState study, int table, RegressorDerivatives formulas) {
        try {
            Specification specification = study.specification();
            EstimationSample selection = EstimationSample.of(request(specification), workplace.chunks(table));
            study.selected(selection);
            selection.warnings().forEach(warning -> study.warn(warning.text()));
            Blocks<ModelFrame> frames = workplace.frames(table, selection);
            SamplingDesign sampling =
                    specification.sampling().scaledTo(frames, selection.schema().rows());
            SampleCounts census = SampleCounts.of(sampling, selection.schema(), frames);
            census.warnings().forEach(study::warn);
            checkScheme(study, census);
            WeightedSample<ModelFrame> rows = new WeightedSample<>(frames.map(frame ->
                    new WeightedSample.Weighted<>(frame, sampling.units(frame).base())));
            Estimator<?> estimator = searching(study, specification.model().bind(selection.schema(), rows, formulas));
            DerivedTerms derivation = derivation(study, estimator);
            study.bound(
                    new BoundSpecification<>(
                            study.id(),
                            table,
                            selection,
                            sampling,
                            census,
                            estimator,
                            derivation,
                            specification.bootstrap()),
                    surfaces(study, estimator));
        } catch (InputException fault) {
            study.fail(String.valueOf(fault.getMessage()), true);
        }
    }

    /** Refuses a name that no specification knows. */
    void refuseMistakes() {
        new TreeMap<>(unknown).forEach((name, explanation) -> {
            if (!known.contains(name)) {
                throw new InputException(explanation);
            }
        });
    }

    private static void checkScheme(SpecificationState study, SampleCounts census) {
        Specification specification = study.specification();
        ResamplingScheme scheme = specification.bootstrap().scheme();
        if (!scheme.redraws() || specification.bootstrap().replicates() == 0) {
            return;
        }
        if (specification.sampling().counts() != null && census.individuals() > MOST_INDIVIDUALS) {
            throw new InputException("The " + scheme.label() + " scheme draws an outcome for each of "
                    + MessageText.count(census.individuals(), "individual")
                    + ", above its limit of 50 million. Use pairs or poisson.");
        }
        if (specification.sampling().strata() != null) {
            study.warn("The " + scheme.label() + " scheme keeps every row, so bootstrap.strata has no effect on it.");
        }
        if (scheme == ResamplingScheme.PARAMETRIC && specification.sampling().cluster() != null) {
            study.warn("The parametric scheme draws rows independently: only std_error_robust reflects the clusters.");
        }
    }

    private Estimator<?> searching(SpecificationState study, Estimator<?> estimator) {
        if (!(estimator instanceof MaximumLikelihood<?> likelihood)) {
            return estimator;
        }
        StartOptions search = study.specification().search();
        Map<String, double[]> grid = new LinkedHashMap<>(search.grid());
        grid.keySet().removeIf(name -> !isFree(study, likelihood, "starts.grid", name));
        return likelihood.searching(new StartOptions(grid, search.sobol(), search.effort()));
    }

    private List<Surface> surfaces(SpecificationState study, Estimator<?> estimator) {
        return study.specification().surfaces().stream()
                .filter(surface -> estimator instanceof MaximumLikelihood<?> likelihood
                        && surface.parameters().stream()
                                        .filter(name -> !isFree(study, likelihood, "surfaces." + surface.name(), name))
                                        .count()
                                == 0)
                .toList();
    }

    private boolean isFree(SpecificationState study, MaximumLikelihood<?> likelihood, String key, String name) {
        Optional<String> problem = Optional.of(key + " names '" + name + "', which is "
                + (likelihood.isFixed(name)
                        ? "held by model.fixed."
                        : "not a parameter." + MessageText.choices(name, likelihood.parameters())));
        return note(
                study,
                key + " " + name,
                problem.filter(text ->
                        likelihood.isFixed(name) || !likelihood.parameters().contains(name)));
    }

    private DerivedTerms derivation(SpecificationState study, Estimator<?> estimator) {
        Map<String, TermExpression> derived = study.specification().derived();
        DerivedTerms derivation = DerivedTerms.of(estimator.terms(), derived);
        derived.forEach((name, formula) -> note(study, "derived." + name, derivation.explainMissing(name, formula)));
        return derivation;
    }

    /** Records whether a name means something in this specification, and returns that. */
    private boolean note(SpecificationState study, String name, Optional<String> problem) {
        problem.ifPresentOrElse(
                text -> {
                    unknown.putIfAbsent(name, text);
                    study.warn("Left out of this specification: " + text);
                },
                () -> known.add(name));
        return problem.isEmpty();
    }
}
