package dev.flypaper.engine.backend;

import dev.flypaper.data.EstimationSample;
import dev.flypaper.inference.Averaged;
import dev.flypaper.inference.DerivedTerms;
import dev.flypaper.inference.intervals.IntervalType;
import dev.flypaper.inference.resampling.SampleCounts;
import dev.flypaper.inference.resampling.SamplingDesign;
import dev.flypaper.inference.resampling.SamplingUnits;
import dev.flypaper.job.BootstrapOptions;
import dev.flypaper.model.Estimate;
import dev.flypaper.model.Estimator;
import dev.flypaper.model.Linearization;
import dev.flypaper.sample.Memo;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.WeightedSample;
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
    record PreparedBlock<B>(Averaged<B> block, SamplingUnits units, Weights base, Memo memo) implements Serializable {}

    PreparedBlock<B> prepare(ModelFrame frame) {
        SamplingUnits units = sampling.units(frame);
        return new PreparedBlock<>(layOut(frame), units, units.base(), new Memo());
    }

    Averaged<B> layOut(ModelFrame frame) {
        return new Averaged<>(
                estimator.prepare(frame),
                traits.averaged().stream().map(frame::numbers).toArray(double[][]::new));
    }

    /** All the terms, from a fit to these rows. */
    public double[] extend(Estimate fit, WeightedSample<Averaged<B>> rows) {
        return derived.extend(Averaged.withMeans(
                fit.values(),
                derived.terms().size()
                        - derived.formulas().size()
                        - traits.averaged().size(),
                rows,
                traits.averaged().size()));
    }

    /** Their linearization, from the model's, at their values. */
    public Linearization<Averaged<B>> extend(Linearization<B> model, WeightedSample<Averaged<B>> rows, double[] terms) {
        return derived.extend(
                Averaged.extend(
                        model,
                        rows,
                        traits.averaged().size(),
                        bootstrap.scheme().redraws()),
                terms);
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
