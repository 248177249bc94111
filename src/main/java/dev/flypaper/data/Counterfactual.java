package dev.flypaper.data;

import dev.flypaper.column.Column;
import dev.flypaper.expression.Evaluator;
import dev.flypaper.expression.Expression;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A regressor that uses a factor's column, and so changes when every row is given one level of that factor.
 *
 * @param column what the factor is made of
 * @param node the regressor
 */
public record Counterfactual(String factor, Expression column, String regressor, Expression node)
        implements Serializable {
    /** The largest parts of the regressor that do not use the column. */
    List<Expression> unchanged() {
        return changed()
                .flatMap(part -> part.arguments.stream())
                .filter(part -> !part.parts().contains(column))
                .distinct()
                .toList();
    }

    private Stream<Expression> changed() {
        return Expression.parts(List.of(node), Set.of(column)).stream()
                .filter(part -> part.parts().contains(column));
    }

    /**
     * The regressor on every row of a batch, at one level. It is empty where only Spark SQL could compute it.
     *
     * @param number the level's value, if the column has numbers
     */
    Optional<Column> at(EvaluatedBatch batch, String level, double number) {
        if (changed().anyMatch(part -> part.kind == Expression.Kind.SQL)) {
            return Optional.empty();
        }
        Column observed = batch.column(factor);
        Column held = new Column(
                observed.values() == null ? null : Matrices.filled(batch.size(), number),
                column.type().isNumeric() && observed.texts() == null
                        ? null
                        : Collections.nCopies(batch.size(), level).toArray(String[]::new));
        List<Expression> known = unchanged();
        List<Column> values = known.stream()
                .map(part -> batch.column(
                        Objects.requireNonNull(batch.slots().parts().get(part))))
                .toList();
        return Optional.of(new Evaluator(
                        Concat.join(known, List.of(column)), batch.batch().with(Concat.join(values, List.of(held))))
                .value(node));
    }
}
