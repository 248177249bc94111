package dev.flypaper.model.leastsquares;

import dev.flypaper.design.Absorption;
import dev.flypaper.design.Design;
import dev.flypaper.design.RedundantColumn;
import dev.flypaper.model.DataRequirements;
import dev.flypaper.model.Settings;
import dev.flypaper.model.Variable;
import dev.flypaper.numeric.Concat;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Schema;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A least-squares model's {@code x} and {@code absorb}.
 *
 * @param crossings for each set of absorbed effects, the variables whose combinations are its levels
 */
public record Controls(List<Variable> x, List<List<Variable>> crossings) implements Serializable {
    public static Controls read(Settings model) {
        List<List<Variable>> crossings = new ArrayList<>();
        for (Object entry : model.items("absorb")) {
            List<Variable> crossing = Variable.each(Variable.Kind.KEY, model.with("absorb", entry), "absorb");
            if (crossing.isEmpty() || crossings.contains(crossing)) {
                throw model.fault(
                        "absorb",
                        "has an entry that is empty or repeated. List columns, or crossings such as [state, year].");
            }
            crossings.add(crossing);
        }
        return new Controls(Variable.regressors(model, "x"), crossings);
    }

    /** A model's needs, given its other variables, among which x must be. */
    public DataRequirements needs(List<Variable> variables, List<String> differentiated) {
        List<Variable> absorbed =
                crossings.stream().flatMap(List::stream).distinct().toList();
        return new DataRequirements(Concat.join(variables, absorbed), differentiated, false, Variable.expressions(x));
    }

    /** Of x, without any factor that has too many levels for dummies. */
    public Design design(Schema schema) {
        return Design.of(
                schema,
                Variable.expressions(x).stream()
                        .filter(entry -> !schema.isTooWide(entry))
                        .toList());
    }

    /** The effects that the job names, and any such factor. */
    public List<List<String>> absorbed(Schema schema) {
        Stream<List<String>> tooWide =
                Variable.expressions(x).stream().filter(schema::isTooWide).map(List::of);
        return Stream.concat(crossings.stream().map(Variable::expressions), tooWide)
                .toList();
    }

    /** The redundant columns of x and of the instruments. The model's other regressors, which precede x, must stay. */
    public List<RedundantColumn> redundant(
            Schema schema, WeightedSample<ModelFrame> rows, Design others, List<Variable> instruments) {
        Design exogenous = others.then(design(schema));
        List<Design> groups = List.of(exogenous, Design.of(schema, Variable.expressions(instruments)));
        return RedundantColumn.find(groups, Absorption.of(absorbed(schema), rows), Set.of(), rows).stream()
                .filter(column -> !others.names().contains(column.name()))
                .toList();
    }
}
