package dev.flypaper.model.likelihood;

import dev.flypaper.model.Diagnostics;
import dev.flypaper.model.Linearization;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.List;

/** Terms, tests and warnings that follow from a likelihood's parameters. */
public interface PostEstimation<B> extends Serializable {

    default List<String> terms() {
        return List.of();
    }

    /** The values of the terms, with NaN for one that does not exist. The delta method differences them. */
    default double[] values(WeightedSample<B> rows, double[] parameters) {
        return new double[0];
    }

    /** Completes the delta method's linearization, for last terms that are estimated beside the likelihood. */
    default Linearization<B> extend(WeightedSample<B> rows, Linearization<B> own) {
        return own;
    }

    /** For the full sample alone. */
    default Diagnostics diagnostics(MleContext<B> mle) {
        return Diagnostics.NONE;
    }
}
