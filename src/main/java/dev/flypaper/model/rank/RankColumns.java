package dev.flypaper.model.rank;

import dev.flypaper.design.Design;
import dev.flypaper.design.DesignMatrix;
import dev.flypaper.design.NamedColumn;
import dev.flypaper.sample.ModelFrame;
import java.io.Serializable;
import java.util.List;

/**
 * The columns, in their order: the constant and x, the restricted regressors, the outcomes.
 *
 * @param absorbed how many further regressors were taken out of every column
 */
record RankColumns(
        Design design,
        List<NamedColumn> free,
        List<NamedColumn> restricted,
        List<NamedColumn> outcomes,
        int rank,
        int absorbed)
        implements Serializable {
    DesignMatrix matrix(ModelFrame frame) {
        return design.matrix(frame).withConstant().with(frame, NamedColumn.names(outcomes));
    }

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
