package dev.flypaper.engine;

import dev.flypaper.engine.backend.FitTask;
import dev.flypaper.engine.checkpoint.SavedFits;
import dev.flypaper.job.Surface;
import dev.flypaper.model.Estimate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** Draws surfaces. A point above the maximum shows a better one, which is adopted and drawn around anew. */
record Profiler(Scheduler scheduler, SavedWork saved) {
    /** A better maximum moves a surface's default ranges, which may show a better one still. */
    private static final int MOST_ADOPTIONS = 5;

    /** A point of a surface that is higher than its specification's maximum. */
    private record HigherPoint(FittedSpecification from, MultiStartResult search, double[] values) {}

    List<ProfiledSpecification> profile(List<FittedSpecification> fitted) {
        Map<String, ProfiledSpecification> latest = new LinkedHashMap<>();
        List<FittedSpecification> open = fitted;
        for (int round = 0; !open.isEmpty(); round++) {
            List<ProfiledSpecification> drawn = draw(open);
            drawn.forEach(each -> latest.put(each.fitted().id(), each));
            open = round < MOST_ADOPTIONS ? adopt(drawn) : List.of();
        }
        return List.copyOf(latest.values());
    }

    /** With their ranges set around its estimate. */
    static List<Surface> surfaces(FittedSpecification fitted) {
        List<Surface> wanted = fitted.prepared().surfaces();
        return fitted.fit().stream()
                .flatMap(full -> wanted.stream().map(surface -> ProfileLikelihood.resolve(surface, full)))
                .toList();
    }

    private List<ProfiledSpecification> draw(List<FittedSpecification> specifications) {
        List<FitSequence<?>> sequences = new ArrayList<>();
        for (FittedSpecification each : specifications) {
            each.search()
                    .ifPresent(search -> drawable(each)
                            .forEach(surface -> sequences.add(
                                    ProfileLikelihood.sequence(search.binding(), surface, search.optima()))));
        }
        saved.screen(sequences);
        Iterator<SavedFits> points =
                scheduler.complete("surface points", sequences).iterator();
        Function<Surface, ProfileLikelihood> profile = surface -> new ProfileLikelihood(surface, points.next());
        return specifications.stream()
                .map(each -> new ProfiledSpecification(
                        each, drawable(each).map(profile).toList()))
                .toList();
    }

    private static Stream<Surface> drawable(FittedSpecification fitted) {
        return surfaces(fitted).stream().filter(ProfileLikelihood::hasEnds);
    }

    /** Climbs from each higher point, and returns the specifications that reached a higher maximum, fitted there. */
    private List<FittedSpecification> adopt(List<ProfiledSpecification> drawn) {
        List<HigherPoint> points = new ArrayList<>();
        List<FitTask<?, Estimate>> climbs = new ArrayList<>();
        for (ProfiledSpecification each : drawn) {
            Optional<Estimate> point = ProfileLikelihood.betterPoint(each.profiles());
            Optional<MultiStartResult> search = each.fitted().search();
            if (point.isPresent() && search.isPresent()) {
                points.add(
                        new HigherPoint(each.fitted(), search.get(), point.get().values()));
                climbs.add(search.get().binding().climb(point.get().values()));
            }
        }
        Iterator<Estimate> ends = scheduler.run(climbs).iterator();
        List<PreparedSpecification> moved = new ArrayList<>();
        Map<String, MultiStartResult> searches = new HashMap<>();
        for (HigherPoint point : points) {
            point.search().improvedBy(point.values(), ends.next()).ifPresent(search -> {
                moved.add(point.from().prepared());
                searches.put(point.from().id(), search);
            });
        }
        return FittedSpecification.fit(moved, searches, scheduler);
    }
}
