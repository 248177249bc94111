package dev.flypaper.inference;

import dev.flypaper.column.Batch;
import dev.flypaper.column.Column;
import dev.flypaper.column.ColumnType;
import dev.flypaper.expression.Differentiator;
import dev.flypaper.expression.Evaluator;
import dev.flypaper.expression.Expression;
import dev.flypaper.expression.Operators;
import dev.flypaper.expression.Parser;
import dev.flypaper.expression.Scope;
import dev.flypaper.expression.SqlFunctions;
import java.io.Serializable;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * An expression in a model's terms, with its exact gradient. It needs no Spark SQL, so it runs in every replicate.
 *
 * @param terms those that it uses, each once
 * @param slopes its derivative by each of them
 */
public record TermExpression(Expression node, List<Expression> terms, List<Expression> slopes) implements Serializable {
    /** Parses the text under a job key. */
    public static TermExpression parse(String key, String text) {
        Scope scope =
                new Scope(Scope.Subject.TERMS, name -> Expression.input(name, ColumnType.NUMBER), SqlFunctions.NONE);
        return Parser.located(key, text, () -> {
            Expression node = Operators.requireNumber(Parser.parse(text, scope));
            List<Expression> terms = Expression.inputs(List.of(node), Set.of());
            Stream<Expression> slopes = terms.stream().map(term -> new Differentiator(term).of(node));
            return new TermExpression(node, terms, slopes.toList());
        });
    }

    public List<String> names() {
        return terms.stream().map(term -> term.text).toList();
    }

    /** NaN where a term that it uses has no value. It is infinite only where such a term is. */
    public double value(ToDoubleFunction<String> values) {
        double value = at(values).value(node).numbers()[0];
        boolean known = terms.stream().noneMatch(term -> Double.isNaN(values.applyAsDouble(term.text)));
        boolean limit = terms.stream().anyMatch(term -> Double.isInfinite(values.applyAsDouble(term.text)));
        return known && (limit || Double.isFinite(value)) ? value : Double.NaN;
    }

    /** In the order of {@link #names}. */
    public double[] gradient(ToDoubleFunction<String> values) {
        Evaluator point = at(values);
        return slopes.stream()
                .mapToDouble(slope -> point.value(slope).numbers()[0])
                .toArray();
    }

    private Evaluator at(ToDoubleFunction<String> values) {
        Stream<Column> columns = terms.stream().map(term -> Column.of(new double[] {values.applyAsDouble(term.text)}));
        return new Evaluator(terms, new Batch(1, 1, columns.toList()));
    }
}
