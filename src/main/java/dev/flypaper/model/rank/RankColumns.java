package dev.flypaper.model.rank;

import dev.flypaper.model.leastsquares.NamedColumn;
import java.io.Serializable;
import java.util.List;

/** The columns, in their order: the constant and x, the restricted regressors, the outcomes. */
record RankColumns(List<NamedColumn> free, List<NamedColumn> restricted, List<NamedColumn> outcomes, int rank)
        implements Serializable {
    int regressors() {
        return free.size() + restricted.size();
    }

    int width() {
        return regressors() + outcomes.size();
    }

    /** How many restrictions the rank imposes. */
    int degrees() {
        return (restricted.size() - rank) * (outcomes.size() - rank);
    }
}
