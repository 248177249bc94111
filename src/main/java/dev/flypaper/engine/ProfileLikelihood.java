package dev.flypaper.engine;

import dev.flypaper.engine.checkpoint.SavedFits;
import dev.flypaper.job.Range;
import dev.flypaper.job.Surface;
import dev.flypaper.model.Estimate;
import dev.flypaper.model.likelihood.Optima;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A surface with all its ends known, and the fits at its points. */
public record ProfileLikelihood(Surface surface, SavedFits points) {
    /** A point this far above the maximum is a better peak, not rounding. */
    private static final double HIGHER = 1e-4;
    /** A strip is warm-started along its length, and is the least that a task takes. */
    private static final int LONGEST_STRIP = 64;

    private static final int DEFAULT_REACH = 4;

    /** Sets each end that was left out to four standard errors from the estimate. */
    static Surface resolve(Surface surface, FullSampleFit<?> full) {
        List<Range> ranges = new ArrayList<>();
        for (int axis = 0; axis < surface.ranges().size(); axis++) {
            int term = full.bound().terms().indexOf(surface.parameters().get(axis));
            double centre = full.estimate().values()[term];
            double reach = DEFAULT_REACH * full.errors().model()[term];
            ranges.add(surface.ranges().get(axis).orElse(centre - reach, centre + reach));
        }
        return new Surface(surface.name(), surface.parameters(), ranges);
    }

    /** False where {@link #resolve} found no standard error. */
    static boolean hasEnds(Surface surface) {
        return surface.ranges().stream().allMatch(range -> Double.isFinite(range.from() + range.to()));
    }

    /** The sequence of a resolved surface. A point keeps its parameters only if it is above the highest peak. */
    static <B> FitSequence<B> sequence(LikelihoodBinding<B> binding, Surface surface, Optima optima) {
        List<Estimate> peaks = optima.peaks().stream().limit(3).toList();
        double maximum = peaks.get(0).logLikelihood();
        String key = FitSequence.key(
                binding.bound(), "surface", keyText(surface), String.format(Locale.ROOT, "%.5f", maximum));
        int row = surface.ranges().get(surface.ranges().size() - 1).steps();
        int strip = surface.ranges().size() == 1 ? 8 : Math.min(LONGEST_STRIP, row);
        return new FitSequence<>(binding.bound(), key, (int) surface.points(), strip, (sample, from, to) -> {
            List<Map<String, Double>> points = IntStream.range(from, to)
                    .mapToObj(point -> held(surface, point))
                    .toList();
            return binding.likelihood().profile(sample.rows(), peaks, points).stream()
                    .map(point -> point.logLikelihood() > maximum + HIGHER ? point : point.withValues(new double[0]))
                    .toList();
        });
    }

    private static Map<String, Double> held(Surface surface, int point) {
        double[] values = surface.at(point);
        return IntStream.range(0, values.length)
                .boxed()
                .collect(Collectors.toMap(surface.parameters()::get, axis -> values[axis]));
    }

    /** The highest point above the reported maximum, if there is one. */
    static Optional<Estimate> betterPoint(List<ProfileLikelihood> profiles) {
        List<Estimate> best = new ArrayList<>();
        profiles.forEach(profile -> profile.points().visit((point, index) -> {
            if (point.values().length > 0
                    && (best.isEmpty() || point.logLikelihood() > best.get(0).logLikelihood())) {
                best.clear();
                best.add(point);
            }
        }));
        return best.stream().findFirst();
    }

    /** The words that stand for a surface in the key of its saved points. They are part of the output format. */
    private static String keyText(Surface surface) {
        String ranges = surface.ranges().stream()
                .map(range -> "Range[from=" + range.from() + ", to=" + range.to() + ", steps=" + range.steps() + "]")
                .collect(Collectors.joining(", "));
        return "Surface[name=" + surface.name() + ", parameters=[" + String.join(", ", surface.parameters())
                + "], ranges=[" + ranges + "]]";
    }
}
