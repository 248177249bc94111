package dev.flypaper.model.rank;

import dev.flypaper.model.squares.Column;
import java.io.Serializable;
import java.util.List;

/** The columns, in their order: the constant and x, the restricted regressors, the outcomes. */
record Shape(List<Column> free, List<Column> restricted, List<Column> outcomes, int rank) implements Serializable {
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
