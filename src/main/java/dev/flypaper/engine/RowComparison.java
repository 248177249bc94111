package dev.flypaper.engine;

import dev.flypaper.data.EstimationSample;
import dev.flypaper.data.EvaluatedBatch;
import dev.flypaper.engine.backend.BoundSpecification;
import dev.flypaper.engine.backend.ExecutionBackend;
import dev.flypaper.inference.comparison.VuongTest;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.apache.commons.lang3.ArrayUtils;

/** Sets the row log-densities of a group's specifications beside those of its best. */
record RowComparison(ExecutionBackend backend) {
    /** Partitioned rows from different reads of the data meet on the driver, if there are no more than this. */
    private static final int MOST_COLLECTED = 5_000_000;

    /** Gives a specification's log-density for each of its rows in a batch. */
    private interface LogDensities extends Serializable {
        double[] in(EvaluatedBatch batch, long[] rowNumbers);
    }

    private record Collected(long[] rowNumbers, double[] values) implements LogDensities {
        @Override
        public double[] in(EvaluatedBatch batch, long[] wanted) {
            int from = wanted.length == 0 ? 0 : Arrays.binarySearch(rowNumbers, wanted[0]);
            return Arrays.copyOfRange(values, from, from + wanted.length);
        }
    }

    /** For each of the fits, in order. */
    List<VuongTest> against(FullSampleFit<?> best, List<FullSampleFit<?>> fits) {
        if (fits.size() == 1) {
            return List.of(VuongTest.NONE);
        }
        BoundSpecification<?> bound = best.bound();
        boolean oneRead = fits.stream().allMatch(each -> each.bound().table() == bound.table());
        if (backend.runsOnDriver() && !oneRead && bound.selection().schema().rows() > MOST_COLLECTED) {
            return Collections.nCopies(fits.size(), VuongTest.NONE);
        }
        LogDensities ofBest = backend.runsOnDriver() && oneRead ? densities(best) : collect(best);
        return (backend.runsOnDriver() ? fits.stream() : fits.parallelStream())
                .map(other -> other.bound().id().equals(bound.id())
                        ? VuongTest.NONE
                        : VuongTest.of(differences(ofBest, other), best.penalty() - other.penalty()))
                .toList();
    }

    private LogDensities collect(FullSampleFit<?> full) {
        LogDensities own = densities(full);
        EstimationSample selection = full.bound().selection();
        return backend.chunks(full.bound().table())
                .reduce(
                        batch -> {
                            long[] rowNumbers = selection.frame(batch).rowNumbers();
                            return new Collected(rowNumbers, own.in(batch, rowNumbers));
                        },
                        (some, more) -> new Collected(
                                ArrayUtils.addAll(some.rowNumbers, more.rowNumbers),
                                Concat.join(some.values, more.values)));
    }

    private WeightedSample<double[]> differences(LogDensities ofBest, FullSampleFit<?> other) {
        BoundSpecification<?> bound = other.bound();
        return new WeightedSample<>(backend.chunks(bound.table()).map(batch -> {
            ModelFrame frame = bound.selection().frame(batch);
            return new WeightedSample.Weighted<>(
                    Matrices.plus(ofBest.in(batch, frame.rowNumbers()), -1, other.logDensities(frame)),
                    bound.sampling().units(frame).base());
        }));
    }

    private static LogDensities densities(FullSampleFit<?> full) {
        return (batch, rowNumbers) -> full.logDensities(full.bound().selection().frame(batch));
    }
}
