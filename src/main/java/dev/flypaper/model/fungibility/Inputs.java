package dev.flypaper.model.fungibility;

import dev.flypaper.model.Variable;
import dev.flypaper.model.squares.Lists;
import java.io.Serializable;
import java.util.List;

/**
 * What a job names.
 *
 * @param priced the sectors with price effects, in the order of all the sectors
 */
record Inputs(
        Variable resources, List<Sector> sectors, List<Sector> priced, List<Variable> x, List<Variable> instruments)
        implements Serializable {

    /** The regressors after the constant. */
    List<Variable> exogenous() {
        return Lists.join(
                List.of(resources), sectors.stream().map(Sector::grant).toList(), x);
    }

    List<Variable> outcomes() {
        return sectors.stream().map(Sector::own).toList();
    }

    List<Variable> variables() {
        return Lists.join(outcomes(), exogenous(), instruments);
    }
}
