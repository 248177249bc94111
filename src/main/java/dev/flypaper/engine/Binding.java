package dev.flypaper.engine;

import dev.flypaper.data.Selection;
import dev.flypaper.inference.Census;
import dev.flypaper.inference.Derivation;
import dev.flypaper.inference.Sampling;
import dev.flypaper.inference.Units;
import dev.flypaper.job.Bootstrap;
import dev.flypaper.model.Estimator;
import dev.flypaper.model.Frame;
import dev.flypaper.model.Weights;
import java.io.Serializable;
import java.util.List;

/**
 * All that an executor needs to know of a specification, beside its rows.
 *
 *
 * @param table which read of the data it uses
 */
public record Binding<B>(
        String id,
        int table,
        Selection selection,
        Sampling sampling,
        Census census,
        Estimator<B> estimator,
        Derivation derivation,
        Bootstrap bootstrap)
        implements Serializable {

    /** A block as the model laid it out, with its units. */
    record Laid<B>(B block, Units units, Weights base) implements Serializable {}

    Laid<B> lay(Frame frame) {
        Units units = sampling.units(frame);
        return new Laid<>(estimator.prepare(frame), units, units.base());
    }

    public List<String> terms() {
        return derivation.terms();
    }
}
