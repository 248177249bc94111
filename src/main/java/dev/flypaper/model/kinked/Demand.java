package dev.flypaper.model.kinked;

import dev.flypaper.model.Settings;
import dev.flypaper.model.Variable;
import java.io.Serializable;
import java.util.List;

/** A functional form of demand on a segment: t = a + Σ θ_k·f_k(P, M), where t is q or ln q. */
sealed interface Demand extends Serializable permits DemandForm, WrittenDemand {
    static Demand read(Settings model) {
        if (model.has("form") && model.has("demand")) {
            throw model.fault(
                    "demand",
                    "takes the place of " + model.pathOf("form")
                            + ", but both are set. Remove one; in a grid, set form = null.");
        }
        return model.has("demand") ? WrittenDemand.read(model.block("demand")) : DemandForm.read(model);
    }

    /** For messages, as in "the semilog form". */
    String label();

    /** How to have demand in levels instead, for messages. */
    String levels();

    boolean inLogs();

    /** The names of the θ. */
    List<String> parameters();

    /** The data's columns that the f_k use. */
    List<Variable> variables();

    /** Demand at given preferences, where the columns hold the values of the {@link #variables}. */
    DemandFunction at(Preferences preferences, double[][] columns);

    default double outcome(double quantity) {
        return inLogs() ? Math.log(quantity) : quantity;
    }

    default double quantity(double outcome) {
        return inLogs() ? Math.exp(outcome) : outcome;
    }
}
