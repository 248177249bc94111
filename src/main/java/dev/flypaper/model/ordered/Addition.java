package dev.flypaper.model.ordered;

import dev.flypaper.message.Notice;
import dev.flypaper.model.likelihood.Likelihood;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.List;

/** Terms that follow from a probit's parameters. */
interface Addition extends Serializable {
    List<String> terms();

    double[] values(WeightedSample<OrderedBlock> rows, double[] parameters);

    /** Whether it reads {@link OrderedBlock#frame}. */
    default boolean needsFrames() {
        return false;
    }

    default List<Notice> warnings(Likelihood.Summit summit) {
        return List.of();
    }
}
