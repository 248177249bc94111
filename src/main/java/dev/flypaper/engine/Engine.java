package dev.flypaper.engine;

import dev.flypaper.job.Job;
import dev.flypaper.job.Surface;
import dev.flypaper.message.MessageText;
import dev.flypaper.model.Estimate;
import dev.flypaper.model.likelihood.MaximumLikelihood;
import dev.flypaper.model.likelihood.Optima;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** Takes all of a session's specifications through each phase together: starts, fits, surfaces and replicates. */
public final class Engine {
    /** A better peak moves a surface's default ranges, which may show a better one still. */
    private static final int MOST_ADOPTIONS = 5;

    private final PreparedJob session;
    private final Scheduler scheduler;

    /** Takes up whatever whole batches the shelf holds. */
    public Engine(PreparedJob session, CheckpointStore shelf, ProgressListener observer) {
        this.session = session;
        scheduler = new Scheduler(session.cluster(), session.workplace(), new CheckpointIndex(shelf), observer);
    }

    /** Finds each specification's estimate. It throws if the data is at fault in all of them. */
    public void fit() {
        List<SpecificationState> bound = session.studies().stream()
                .filter(study -> study.binding().isPresent())
                .toList();
        List<PlannedStarts> plans = bound.stream()
                .flatMap(study -> Searched.of(study).map(searched -> searched.plan(study)).stream())
                .toList();
        scheduler.complete(
                "starts",
                plans.stream().<FitSequence<?>>map(PlannedStarts::stage).toList());
        for (PlannedStarts plan : plans) {
            plan.study()
                    .climbed(MultiStartResult.of(
                            plan.likelihood(),
                            plan.starts(),
                            scheduler.series(plan.stage()).toList()));
        }
        solve(bound);
        session.refuseIfAllAtFault();
    }

    /** Draws the surfaces. A point above the maximum is a better peak, which is adopted and drawn around anew. */
    public void profile() {
        List<SpecificationState> open = session.studies().stream()
                .filter(study ->
                        study.solution().isPresent() && !study.surfaces().isEmpty())
                .toList();
        for (int round = 0; !open.isEmpty(); round++) {
            draw(open);
            Map<SpecificationState, Estimate> better = new LinkedHashMap<>();
            open.forEach(study ->
                    ProfileLikelihood.betterPoint(study.profiles()).ifPresent(point -> better.put(study, point)));
            open = round < MOST_ADOPTIONS ? adopt(better) : List.of();
            better.keySet().removeAll(Set.copyOf(open));
            better.keySet()
                    .forEach(
                            study -> study.warn(
                                    "A surface has a point above the reported maximum, from which no"
                                            + " higher peak could be reached. The likelihood may have no maximum: see the surfaces table."));
        }
    }

    /** Computes and summarizes the replicates, and returns how many were not saved already. */
    public long bootstrap() {
        Map<SpecificationState, FitSequence<?>> stages = new LinkedHashMap<>();
        session.studies()
                .forEach(study -> study.solution()
                        .map(solution -> solution.replicates(session.mode() == Job.Mode.PARTITIONED))
                        .filter(stage -> stage.count() > 0)
                        .ifPresent(stage -> stages.put(study, stage)));
        long computed = scheduler.complete("replicates", List.copyOf(stages.values()));
        stages.forEach((study, stage) -> study.replicated(scheduler.series(stage)));
        Summarizer.summarize(session.cluster(), List.copyOf(stages.keySet()));
        RunWarnings.add(session.studies());
        return computed;
    }

    private void solve(List<SpecificationState> studies) {
        List<FullSampleFit.Attempt> attempts = scheduler.run(studies.stream()
                .<FitTask<?, FullSampleFit.Attempt>>map(study -> FullSampleFit.errand(
                        study.binding().orElseThrow(),
                        study.climbs().map(MultiStartResult::optima).orElse(null)))
                .toList());
        for (int k = 0; k < studies.size(); k++) {
            FullSampleFit.Attempt attempt = attempts.get(k);
            if (attempt.solution() == null) {
                studies.get(k).fail(attempt.reason(), attempt.inputFault());
            } else {
                studies.get(k).solved(attempt.solution());
            }
        }
    }

    private void draw(List<SpecificationState> studies) {
        Map<SpecificationState, Map<Surface, FitSequence<?>>> stages = new LinkedHashMap<>();
        for (SpecificationState study : studies) {
            Map<Surface, FitSequence<?>> own = new LinkedHashMap<>();
            for (Surface surface : study.surfaces()) {
                ProfileLikelihood.resolve(surface, study.solution().orElseThrow())
                        .ifPresentOrElse(
                                resolved -> own.put(
                                        resolved,
                                        Searched.of(study)
                                                .orElseThrow()
                                                .surface(
                                                        resolved,
                                                        study.climbs()
                                                                .orElseThrow()
                                                                .optima())),
                                () -> study.warn(
                                        "The surface '" + surface.name()
                                                + "' is left out: a parameter has no standard error to set its range by. Give from and to."));
            }
            stages.put(study, own);
        }
        scheduler.complete(
                "surface points",
                stages.values().stream().flatMap(own -> own.values().stream()).toList());
        stages.forEach((study, own) -> study.profiled(own.entrySet().stream()
                .map(entry -> new ProfileLikelihood(entry.getKey(), scheduler.series(entry.getValue())))
                .toList()));
    }

    /** Climbs from each better point, and returns the studies that now stand on a higher peak. */
    private List<SpecificationState> adopt(Map<SpecificationState, Estimate> points) {
        List<SpecificationState> studies = List.copyOf(points.keySet());
        List<Estimate> starts = List.copyOf(points.values());
        List<Estimate> ends = scheduler.run(IntStream.range(0, studies.size())
                .<FitTask<?, Estimate>>mapToObj(k -> Searched.of(studies.get(k))
                        .orElseThrow()
                        .climb(starts.get(k).values()))
                .toList());
        List<SpecificationState> moved = new ArrayList<>();
        for (int k = 0; k < studies.size(); k++) {
            SpecificationState study = studies.get(k);
            MultiStartResult before = study.climbs().orElseThrow();
            study.climbed(before.with(
                    Searched.of(study).orElseThrow().likelihood(), starts.get(k).values(), ends.get(k)));
            double gain =
                    ends.get(k).logLikelihood() - before.optima().peaks().get(0).logLikelihood();
            if (gain > 0) {
                study.warn("A surface led to a better peak than the starts had reached, " + MessageText.rounded(gain)
                        + " higher in log-likelihood. It was adopted before bootstrapping.");
                moved.add(study);
            }
        }
        solve(moved);
        return moved.stream().filter(study -> study.solution().isPresent()).toList();
    }

    /** A study's starts, and the stage that climbs from them. */
    private record PlannedStarts(
            SpecificationState study, MaximumLikelihood<?> likelihood, List<double[]> starts, FitSequence<?> stage) {}

    /** A binding whose estimator is a likelihood. */
    private record Searched<B>(BoundSpecification<B> binding, MaximumLikelihood<B> likelihood) implements Serializable {
        static Optional<Searched<?>> of(SpecificationState study) {
            return of(study.binding().orElseThrow());
        }

        private static <B> Optional<Searched<?>> of(BoundSpecification<B> binding) {
            return binding.estimator() instanceof MaximumLikelihood<B> likelihood
                    ? Optional.of(new Searched<>(binding, likelihood))
                    : Optional.empty();
        }

        PlannedStarts plan(SpecificationState study) {
            List<double[]> starts = IntStream.range(0, likelihood.startCount())
                    .mapToObj(likelihood::start)
                    .toList();
            return new PlannedStarts(study, likelihood, starts, MultiStartResult.stage(binding, likelihood, starts));
        }

        FitSequence<B> surface(Surface surface, Optima optima) {
            return ProfileLikelihood.stage(binding, likelihood, surface, optima);
        }

        FitTask<B, Estimate> climb(double[] start) {
            return new FitTask<>(binding, site -> likelihood.climb(site.rows(), start));
        }
    }
}
