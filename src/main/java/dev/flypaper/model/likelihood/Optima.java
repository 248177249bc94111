package dev.flypaper.model.likelihood;

import dev.flypaper.message.MessageText;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.Estimate;
import dev.flypaper.numeric.Matrices;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The distinct local maxima that a set of starts reached.
 *
 * @param peaks highest first
 * @param reached for each start, its peak from 1, or 0 if it failed
 */
public record Optima(List<Estimate> peaks, int[] reached) implements Serializable {
    private static final double SAME_HEIGHT = 1e-3;
    private static final double SAME_PLACE = 0.05;

    static Optima of(FreeParameterSpace space, List<Estimate> climbs) {
        List<Estimate> peaks = new ArrayList<>();
        List<double[]> places = new ArrayList<>();
        int[] reached = new int[climbs.size()];
        List<Integer> byHeight = IntStream.range(0, climbs.size())
                .filter(start -> climbs.get(start).usable())
                .boxed()
                .sorted(Comparator.comparingDouble(start -> -climbs.get(start).logLikelihood()))
                .toList();
        for (int start : byHeight) {
            Estimate climb = climbs.get(start);
            double[] place = space.nearest(climb.values());
            int peak = IntStream.range(0, peaks.size())
                    .filter(k -> peaks.get(k).logLikelihood() - climb.logLikelihood() < SAME_HEIGHT)
                    .filter(k -> Arrays.stream(Matrices.plus(place, -1, places.get(k)))
                            .allMatch(gap -> Math.abs(gap) < SAME_PLACE))
                    .findFirst()
                    .orElse(peaks.size());
            if (peak == peaks.size()) {
                peaks.add(climb);
                places.add(place);
            }
            reached[start] = peak + 1;
        }
        return new Optima(peaks, reached);
    }

    /** How many starts reached a peak, numbered from 1; for 0, how many failed. */
    public int starts(int peak) {
        return (int) Arrays.stream(reached).filter(number -> number == peak).count();
    }

    /** What a reader must know about this search. */
    List<Notice> warnings() {
        List<Notice> warnings = new ArrayList<>();
        if (peaks.size() > 1) {
            warnings.add(NoticeCode.SEVERAL_MAXIMA.of(
                    "The likelihood has several peaks: " + MessageText.count(reached.length, "start") + " found "
                            + peaks.size() + ". The highest is reported, and the next is "
                            + MessageText.rounded(
                                    peaks.get(0).logLikelihood() - peaks.get(1).logLikelihood())
                            + " lower in log-likelihood. See \"Starts and peaks\" in the report."));
        }
        if (starts(1) == 1) {
            warnings.add(NoticeCode.NARROW_SEARCH.of(
                    "Only one start of " + reached.length + " reached the best peak, so a higher one may have"
                            + " been missed. Search wider, with starts.sobol = " + Math.max(200, 4 * reached.length)
                            + " for example."));
        }
        return warnings;
    }
}
