package dev.flypaper.engine;

import dev.flypaper.engine.checkpoint.CheckpointIndex;
import dev.flypaper.engine.checkpoint.SavedFits;
import dev.flypaper.engine.summary.BootstrapSummary;
import dev.flypaper.engine.summary.Summarizer;
import dev.flypaper.job.Job;
import dev.flypaper.message.MessageText;
import dev.flypaper.model.Estimate;
import dev.flypaper.model.likelihood.Optima;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Takes all of a job's specifications through each phase together. Each phase takes the records of the one before. */
public final class Engine {
    private final PreparedJob job;
    private final Scheduler scheduler;
    private final SavedWork work;

    /** Takes up the whole checkpoints in a store. It throws if they are another job's or other data's, and must be kept. */
    public Engine(PreparedJob job, SavedWork.Claim claim, ProgressListener listener) {
        this.job = job;
        CheckpointIndex index = new CheckpointIndex(claim.store(), job.runner());
        List<String> faults = index.faults();
        if (!faults.isEmpty()) {
            listener.inform("The fits in " + MessageText.count(faults.size(), "saved file")
                    + " will be computed again: " + faults.get(0) + (faults.size() > 1 ? ", and others." : "."));
        }
        scheduler = new Scheduler(job.runner(), job.backend(), index, listener);
        work = new SavedWork(scheduler, claim);
    }

    /** Finds each specification's estimate. It throws if the data is at fault in all of them. */
    public List<FittedSpecification> fit() {
        List<FittedSpecification> fitted = FittedSpecification.fit(job.specifications(), search(), scheduler);
        PreparedJob.refuseIfAllAtFault(job.job(), fitted.stream().flatMap(each -> each.failure().stream()));
        return fitted;
    }

    /** Climbs from every start of every likelihood. The results are by specification. */
    private Map<String, MultiStartResult> search() {
        List<LikelihoodBinding<?>> likelihoods = new ArrayList<>();
        job.bound().forEach(bound -> LikelihoodBinding.of(bound).ifPresent(likelihoods::add));
        List<List<double[]>> starts =
                likelihoods.stream().map(LikelihoodBinding::starts).toList();
        List<FitSequence<?>> climbs = new ArrayList<>();
        likelihoods.forEach(each -> climbs.add(each.climbs(starts.get(climbs.size()))));
        work.screen(climbs);
        List<SavedFits> saved = scheduler.complete("starts", climbs);
        Map<String, MultiStartResult> searches = new HashMap<>();
        for (int k = 0; k < saved.size(); k++) {
            LikelihoodBinding<?> each = likelihoods.get(k);
            List<Estimate> ends = saved.get(k).toList();
            Optima optima = each.likelihood().optima(ends);
            searches.put(each.bound().id(), new MultiStartResult(each, starts.get(k), ends, optima, List.of()));
        }
        return searches;
    }

    /** Draws the surfaces, adopts any better maximum that they show, and checks the saved work against the final fits. */
    public List<ProfiledSpecification> profile(List<FittedSpecification> fitted) {
        List<ProfiledSpecification> profiled = new Profiler(scheduler, work).profile(fitted);
        work.verify(fitted(profiled), sequences(fits(profiled)));
        return profiled;
    }

    /** Whether the folder is known to hold a specification that was fitted. */
    public boolean foundEarlierFits() {
        return work.holdsFits();
    }

    /** Leaves the store's fits as they were found. It cannot follow {@link #bootstrap}. */
    public void rollBack() {
        scheduler.index().rollBack();
    }

    /** Makes the store this run's, and then computes and summarizes the replicates, and ranks the specifications. */
    public RunResult bootstrap(List<ProfiledSpecification> profiled) {
        work.commit(fitted(profiled));
        List<FullSampleFit<?>> fits = fits(profiled).stream()
                .filter(full -> full.bound().bootstrap().replicates() > 0)
                .toList();
        List<FitSequence<?>> sequences = sequences(fits);
        long computed = scheduler.missing(sequences);
        Iterator<SavedFits> saved = scheduler.complete("replicates", sequences).iterator();
        Map<String, BootstrapSummary> summaries = Summarizer.summarize(
                job.runner(),
                fits.stream().map(full -> new Replicates(full, saved.next())).toList());
        List<SpecificationResult> results = profiled.stream()
                .map(each -> SpecificationResult.of(
                        each, Optional.ofNullable(summaries.get(each.fitted().id()))))
                .toList();
        Ranker ranker = new Ranker(job, scheduler);
        List<Group> groups = ranker.rank(results);
        return RunResult.of(
                job,
                results.stream()
                        .map(each -> each.with(ranker.notices(each.id())))
                        .toList(),
                groups,
                work.notices(),
                computed);
    }

    private static List<FittedSpecification> fitted(List<ProfiledSpecification> profiled) {
        return profiled.stream().map(ProfiledSpecification::fitted).toList();
    }

    private static List<FullSampleFit<?>> fits(List<ProfiledSpecification> profiled) {
        return profiled.stream().flatMap(each -> each.fitted().fit().stream()).toList();
    }

    private List<FitSequence<?>> sequences(List<FullSampleFit<?>> fits) {
        boolean partitioned = job.mode() == Job.Mode.PARTITIONED;
        return fits.stream()
                .<FitSequence<?>>map(full -> Replicates.sequence(full, partitioned))
                .toList();
    }
}
