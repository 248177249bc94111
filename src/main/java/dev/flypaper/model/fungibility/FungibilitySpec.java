package dev.flypaper.model.fungibility;

import dev.flypaper.model.Variable;
import dev.flypaper.numeric.Concat;
import java.io.Serializable;
import java.util.List;

/**
 * The variables of the sectors' spending equations.
 *
 * @param priced the sectors with price effects, in the order of all the sectors
 */
record FungibilitySpec(
        Variable resources, List<Sector> sectors, List<Sector> priced, List<Variable> x, List<Variable> instruments)
        implements Serializable {

    /** The regressors after the constant. */
    List<Variable> exogenous() {
        return Concat.join(
                List.of(resources), sectors.stream().map(Sector::grant).toList(), x);
    }

    List<Variable> outcomes() {
        return sectors.stream().map(Sector::own).toList();
    }

    List<Variable> variables() {
        return Concat.join(outcomes(), exogenous(), instruments);
    }
}
