package dev.flypaper.engine;

import dev.flypaper.api.InputException;
import dev.flypaper.data.Request;
import dev.flypaper.data.Selection;
import dev.flypaper.inference.Census;
import dev.flypaper.inference.Derivation;
import dev.flypaper.inference.Formula;
import dev.flypaper.inference.Sampling;
import dev.flypaper.job.Specification;
import dev.flypaper.job.Surface;
import dev.flypaper.model.Blocks;
import dev.flypaper.model.Estimator;
import dev.flypaper.model.Formulas;
import dev.flypaper.model.Frame;
import dev.flypaper.model.Rows;
import dev.flypaper.model.Scheme;
import dev.flypaper.model.Words;
import dev.flypaper.model.likelihood.MaximumLikelihood;
import dev.flypaper.model.likelihood.Search;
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

    private final Workplace workplace;
    /** Names that some specification lacks, each with its explanation. It is a mistake only if all of them do. */
    private final Map<String, String> unknown = new ConcurrentHashMap<>();

    private final Set<String> known = ConcurrentHashMap.newKeySet();

    Binder(Workplace workplace) {
        this.workplace = workplace;
    }

    static Request request(Specification specification) {
        return new Request(specification.where().orElse(null), specification.needs());
    }

    void bind(Study study, int table, Formulas formulas) {
        try {
            Specification specification = study.specification();
            Selection selection = Selection.of(request(specification), workplace.chunks(table));
            study.selected(selection);
            selection.warnings().forEach(study::warn);
            Blocks<Frame> frames = workplace.frames(table, selection);
            Sampling sampling =
                    specification.sampling().scaledTo(frames, selection.schema().rows());
            Census census = Census.of(sampling, selection.schema(), frames);
            census.warnings().forEach(study::warn);
            checkScheme(study, census);
            Rows<Frame> rows = new Rows<>(frames.map(
                    frame -> new Rows.Weighted<>(frame, sampling.units(frame).base())));
            Estimator<?> estimator = searching(study, specification.model().bind(selection.schema(), rows, formulas));
            Derivation derivation = derivation(study, estimator);
            study.bound(
                    new Binding<>(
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

    private static void checkScheme(Study study, Census census) {
        Specification specification = study.specification();
        Scheme scheme = specification.bootstrap().scheme();
        if (!scheme.redraws() || specification.bootstrap().replicates() == 0) {
            return;
        }
        if (specification.sampling().counts() != null && census.individuals() > MOST_INDIVIDUALS) {
            throw new InputException("The " + scheme.label() + " scheme draws an outcome for each of "
                    + Words.count(census.individuals(), "individual")
                    + ", above its limit of 50 million. Use pairs or poisson.");
        }
        if (specification.sampling().strata() != null) {
            study.warn("The " + scheme.label() + " scheme keeps every row, so bootstrap.strata has no effect on it.");
        }
        if (scheme == Scheme.PARAMETRIC && specification.sampling().cluster() != null) {
            study.warn("The parametric scheme draws rows independently: only std_error_robust reflects the clusters.");
        }
    }

    private Estimator<?> searching(Study study, Estimator<?> estimator) {
        if (!(estimator instanceof MaximumLikelihood<?> likelihood)) {
            return estimator;
        }
        Search search = study.specification().search();
        Map<String, double[]> grid = new LinkedHashMap<>(search.grid());
        grid.keySet().removeIf(name -> !isFree(study, likelihood, "starts.grid", name));
        return likelihood.searching(new Search(grid, search.sobol(), search.effort()));
    }

    private List<Surface> surfaces(Study study, Estimator<?> estimator) {
        return study.specification().surfaces().stream()
                .filter(surface -> estimator instanceof MaximumLikelihood<?> likelihood
                        && surface.parameters().stream()
                                        .filter(name -> !isFree(study, likelihood, "surfaces." + surface.name(), name))
                                        .count()
                                == 0)
                .toList();
    }

    private boolean isFree(Study study, MaximumLikelihood<?> likelihood, String key, String name) {
        Optional<String> problem = Optional.of(key + " names '" + name + "', which is "
                + (likelihood.isFixed(name)
                        ? "held by model.fixed."
                        : "not a parameter." + Words.choices(name, likelihood.parameters())));
        return note(
                study,
                key + " " + name,
                problem.filter(text ->
                        likelihood.isFixed(name) || !likelihood.parameters().contains(name)));
    }

    private Derivation derivation(Study study, Estimator<?> estimator) {
        Map<String, Formula> derived = study.specification().derived();
        Derivation derivation = Derivation.of(estimator.terms(), derived);
        derived.forEach((name, formula) -> note(study, "derived." + name, derivation.explainMissing(name, formula)));
        return derivation;
    }

    /** Records whether a name means something in this specification, and returns that. */
    private boolean note(Study study, String name, Optional<String> problem) {
        problem.ifPresentOrElse(
                text -> {
                    unknown.putIfAbsent(name, text);
                    study.warn("Left out of this specification: " + text);
                },
                () -> known.add(name));
        return problem.isEmpty();
    }
}
