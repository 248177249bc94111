package dev.flypaper.model.probit;

import dev.flypaper.model.Rows;
import dev.flypaper.model.likelihood.Likelihood;
import java.io.Serializable;
import java.util.List;

/** Terms that follow from a probit's parameters. */
interface Addition extends Serializable {
    List<String> terms();

    double[] values(Rows<ProbitBlock> rows, double[] parameters);

    /** Whether it reads {@link ProbitBlock#frame}. */
    default boolean needsFrames() {
        return false;
    }

    default List<String> warnings(Likelihood.Summit summit) {
        return List.of();
    }
}
