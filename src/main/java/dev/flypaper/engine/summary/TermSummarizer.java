package dev.flypaper.engine.summary;

import dev.flypaper.engine.FullSampleFit;
import dev.flypaper.inference.AnalyticErrors;
import dev.flypaper.inference.intervals.Draws;
import dev.flypaper.inference.intervals.IntervalCalculator;
import dev.flypaper.inference.intervals.IntervalType;
import dev.flypaper.inference.intervals.TermSummary;
import dev.flypaper.job.BootstrapOptions;
import java.io.Serializable;
import java.util.List;

/**
 * What the summary of one specification's terms needs beside their draws.
 *
 * @param drawn how many of the first terms keep their histograms
 */
record TermSummarizer(double[] estimates, AnalyticErrors errors, List<IntervalType> methods, double level, int drawn)
        implements Serializable {
    static TermSummarizer of(FullSampleFit<?> full, int drawn) {
        BootstrapOptions bootstrap = full.bound().bootstrap();
        return new TermSummarizer(
                full.estimate().values(), full.errors(), bootstrap.intervals(), bootstrap.level(), drawn);
    }

    TermSummary summarize(int term, int usable, Draws draws, Draws pivots) {
        IntervalCalculator intervals = new IntervalCalculator(
                estimates[term], errors.robust()[term], errors.acceleration()[term], draws, pivots);
        return TermSummary.of(intervals, usable, methods, level, term < drawn);
    }
}
