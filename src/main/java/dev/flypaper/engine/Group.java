package dev.flypaper.engine;

import dev.flypaper.inference.comparison.VuongTest;
import dev.flypaper.inference.intervals.Interval;
import dev.flypaper.message.Labelled;
import java.util.List;
import java.util.Map;

/**
 * Specifications whose likelihoods can be ranked, and what the ranking found. NaN stands for what does not exist.
 *
 * @param number from 1
 * @param members in the job's order
 * @param across the followed terms, before and after the choice
 */
public record Group(int number, List<Member> members, List<Across> across) {
    /**
     * One specification.
     *
     * @param deltaAic its criterion less the group's lowest
     * @param simultaneous by term
     */
    public record Member(
            String id,
            double penalty,
            double deltaAic,
            VuongTest vuong,
            double wins,
            double outOfBag,
            Map<String, Interval> simultaneous) {}

    /** How a term is summarized over a group. */
    public enum Summary implements Labelled {
        SELECTED,
        MEDIAN
    }

    /** One term under one summary, filed under the group's best specification. */
    public record Across(String id, String term, Summary summary, double estimate, double error, Interval interval) {}
}
