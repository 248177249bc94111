package dev.flypaper.engine;

import dev.flypaper.api.InputException;
import dev.flypaper.job.BootstrapOptions;
import dev.flypaper.job.Specification;
import dev.flypaper.model.Variable;
import java.util.List;

/** A column may have two roles in a specification, except in the pairs that make no sense. */
final class ColumnRoles {
    private ColumnRoles() {}

    static void check(Specification specification) {
        List<Variable> outcomes = specification.model().outcomes();
        for (Variable used : specification.model().needs().variables()) {
            if (used.kind() == Variable.Kind.REGRESSOR
                    && !outcomes.contains(used)
                    && Variable.expressions(outcomes).contains(used.expression())) {
                throw new InputException(used.key() + " lists '" + used.expression()
                        + "', which is the outcome, and cannot explain itself. Remove it there.");
            }
        }
        Variable cluster = specification.sampling().cluster();
        Variable strata = specification.sampling().strata();
        BootstrapOptions bootstrap = specification.bootstrap();
        boolean resamples = bootstrap.resamples() && !bootstrap.scheme().redraws();
        if (resamples
                && cluster != null
                && strata != null
                && cluster.expression().equals(strata.expression())) {
            throw new InputException("'" + strata.expression()
                    + "' is both the cluster and the stratum, so each stratum holds one cluster and"
                    + " every resample is the sample itself. Remove bootstrap.strata, or name smaller clusters.");
        }
    }
}
