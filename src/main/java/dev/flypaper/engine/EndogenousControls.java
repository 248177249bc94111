package dev.flypaper.engine;

import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.ModelSpec;
import dev.flypaper.model.Variable;
import dev.flypaper.sample.Schema;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Finds an entry of x that is made from an endogenous regressor's column, and so cannot be exogenous. */
final class EndogenousControls {
    private EndogenousControls() {}

    /** The column at fault is the first that the regressor reads and no instrument does. Later ones are mostly scales, such as population. */
    static List<Notice> warnings(ModelSpec model, Schema schema) {
        Function<Variable, List<String>> inputs =
                entry -> schema.entries().inputs().getOrDefault(entry.expression(), List.of());
        Set<String> exogenous =
                model.instruments().stream().map(inputs).flatMap(List::stream).collect(Collectors.toSet());
        Set<String> suspect = model.endogenous().stream()
                .flatMap(entry -> inputs.apply(entry).stream()
                        .filter(column -> !exogenous.contains(column))
                        .limit(1))
                .collect(Collectors.toSet());
        return model.needs().variables().stream()
                .filter(entry -> entry.key().endsWith(".x"))
                .flatMap(
                        entry -> inputs.apply(entry).stream()
                                .filter(suspect::contains)
                                .limit(1)
                                .map(
                                        column -> NoticeCode.ENDOGENOUS_CONTROL.of(
                                                entry.key() + " lists '" + entry.expression()
                                                        + "', which uses the endogenous column '" + column
                                                        + "' but serves as its own instrument, so the estimates are biased."
                                                        + " In a linear model, move it to model.endogenous, and add the same expression of an instrument to model.instruments.")))
                .toList();
    }
}
