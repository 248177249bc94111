package dev.flypaper.model.likelihood;

import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.Diagnostics;
import dev.flypaper.model.Estimate;
import dev.flypaper.model.Fit;
import dev.flypaper.model.FitStatus;
import dev.flypaper.model.Linearization;
import dev.flypaper.model.OutcomeSimulator;
import dev.flypaper.sample.Resamples;
import dev.flypaper.sample.WeightedSample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** A likelihood at the highest local maximum of the full sample. */
record LikelihoodFit<B>(
        RestrictedLikelihood<B> problem, Estimate estimate, Diagnostics diagnostics, Refitter<B> refitter)
        implements Fit<B> {
    static <B> LikelihoodFit<B> at(
            RestrictedLikelihood<B> problem, StartOptions search, WeightedSample<B> rows, Optima optima) {
        Estimate best = optima.peaks().get(0);
        boolean unimodal = problem.startValues().isUnimodal();
        List<Notice> warnings = new ArrayList<>();
        if (best.status() == FitStatus.BOUNDARY) {
            warnings.add(
                    NoticeCode.BOUNDARY.of(
                            "The maximum lies on a boundary: " + best.message()
                                    + ". Analytic errors treat that constraint as known, and bootstrap intervals near it may be unreliable."));
        }
        if (problem.space().size() > 0 && (!unimodal || optima.peaks().size() > 1)) {
            warnings.addAll(optima.warnings());
        }
        Map<String, Notice> notes = problem.likelihood().parameters().stream()
                .filter(problem.space()::holds)
                .collect(Collectors.toMap(
                        name -> name,
                        name -> NoticeCode.FIXED_PARAMETER.of("fixed by the job"),
                        (first, twin) -> first));
        Diagnostics diagnostics = new Diagnostics(List.of(), warnings, notes, List.of());
        for (PostEstimation<B> part : problem.likelihood().postEstimation()) {
            diagnostics = diagnostics.plus(part.diagnostics(new MleContext<>(problem, rows, best)));
        }
        Refitter<B> refitter = unimodal
                ? WarmStartRefitter.at(problem, rows, best)
                : MultiStartRefitter.of(problem, search, rows, optima);
        return new LikelihoodFit<>(problem, problem.withTerms(rows, best), diagnostics, refitter);
    }

    @Override
    public int freeParameters() {
        return problem.space().size();
    }

    @Override
    public Linearization<B> linearize(WeightedSample<B> rows, Estimate around) {
        Linearization<B> linear = DeltaMethod.linearize(problem, rows, parametersOf(around));
        for (PostEstimation<B> part : problem.likelihood().postEstimation()) {
            linear = part.extend(rows, linear);
        }
        return linear;
    }

    @Override
    public List<Estimate> refit(Resamples<B> resamples) {
        return refitter.refit(resamples);
    }

    @Override
    public int batchSize() {
        return refitter.batchSize();
    }

    @Override
    public Optional<OutcomeSimulator> simulator() {
        return problem.likelihood().simulator(parametersOf(estimate));
    }

    private double[] parametersOf(Estimate terms) {
        return Arrays.copyOf(terms.values(), problem.likelihood().parameters().size());
    }
}
