package dev.flypaper.engine.backend;

import dev.flypaper.data.EstimationSample;
import dev.flypaper.inference.DerivedTerms;
import dev.flypaper.inference.intervals.IntervalType;
import dev.flypaper.inference.resampling.SampleCounts;
import dev.flypaper.inference.resampling.SamplingDesign;
import dev.flypaper.inference.resampling.SamplingUnits;
import dev.flypaper.job.BootstrapOptions;
import dev.flypaper.model.Estimator;
import dev.flypaper.sample.Memo;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Weights;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * All that an executor needs to know of a specification, beside its rows.
 *
 * @param table which read of the data it uses
 */
public record BoundSpecification<B>(
        String id,
        int table,
        EstimationSample selection,
        SamplingDesign sampling,
        SampleCounts counts,
        Estimator<B> estimator,
        DerivedTerms derived,
        TermTraits traits,
        BootstrapOptions bootstrap)
        implements Serializable {
    /** A block as the model laid it out, with its units and their weights in the sample. */
    record PreparedBlock<B>(B block, SamplingUnits units, Weights base, Memo memo) implements Serializable {}

    PreparedBlock<B> prepare(ModelFrame frame) {
        SamplingUnits units = sampling.units(frame);
        return new PreparedBlock<>(estimator.prepare(frame), units, units.base(), new Memo());
    }

    /** Whether a term is a coefficient, as opposed to a sigma or what follows from the parameters. */
    public boolean isSlope(int term) {
        return term < estimator.parameterCount() && !traits.sigmas().get(term);
    }

    /** Whether each replicate needs its own robust errors. */
    public boolean isStudentized() {
        return bootstrap.intervals().contains(IntervalType.STUDENTIZED)
                || (bootstrap.intervals().contains(IntervalType.INVERTED)
                        && !IntStream.range(0, terms().size()).allMatch(this::isSlope));
    }

    public List<String> terms() {
        return derived.terms();
    }
}
