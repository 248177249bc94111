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
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * An expression in a model's terms, with its exact gradient. It needs no Spark SQL, so it runs in every replicate.
 *
 * @param terms those that it uses, each once
 * @param slopes its derivative by each of them
 * @param averaged the expressions of the data whose means it uses
 */
public record TermExpression(
        Expression node, List<Expression> terms, List<Expression> slopes, String text, List<String> averaged)
        implements Serializable {
    /** Quoted text, which is passed over, or the opening of a mean. */
    private static final Pattern MEAN =
            Pattern.compile("`[^`]*`|'[^']*'|\"[^\"]*\"|(?i)(?<![\\w:.])(mean\\s*\\()|[()]");

    /** The name of the term that holds an expression's mean over the rows. */
    public static String meanOf(String expression) {
        return "mean(" + expression.replace("`", "") + ")";
    }

    /** One term, whatever its name holds. */
    public static TermExpression of(String term) {
        Expression node = Expression.input(term, ColumnType.NUMBER);
        return new TermExpression(node, List.of(node), List.of(new Differentiator(node).of(node)), term, List.of());
    }

    /** The text with a quoted name in place of each mean, whose argument is added to a list. */
    private static String namingMeans(String text, List<String> averaged) {
        StringBuilder named = new StringBuilder();
        int copied = 0;
        int depth = 0;
        int opening = 0;
        int argument = 0;
        for (Matcher token = MEAN.matcher(text); token.find(); ) {
            if (depth == 0 && token.group(1) != null) {
                opening = token.start();
                argument = token.end();
                depth = 1;
            } else if (depth > 0 && token.group().endsWith("(")) {
                depth++;
            } else if (depth > 0 && token.group().equals(")") && --depth == 0) {
                averaged.add(text.substring(argument, token.start()).strip());
                named.append(text, copied, opening)
                        .append('`')
                        .append(meanOf(averaged.get(averaged.size() - 1)))
                        .append('`');
                copied = token.end();
            }
        }
        return named + text.substring(copied);
    }

    /** Parses the text under a job key. */
    public static TermExpression parse(String key, String text) {
        Scope scope =
                new Scope(Scope.Subject.TERMS, name -> Expression.input(name, ColumnType.NUMBER), SqlFunctions.NONE);
        return Parser.located(key, text, () -> {
            List<String> averaged = new ArrayList<>();
            Expression node = Operators.requireNumber(Parser.parse(namingMeans(text, averaged), scope));
            List<Expression> terms = Expression.inputs(List.of(node), Set.of());
            Stream<Expression> slopes = terms.stream().map(term -> new Differentiator(term).of(node));
            return new TermExpression(node, terms, slopes.toList(), text, averaged);
        });
    }

    public List<String> names() {
        return terms.stream().map(term -> term.text).toList();
    }

    /** NaN where a term that it uses has no value. It is infinite only where such a term is. */
    public double value(ToDoubleFunction<String> values) {
        if (terms.size() == 1 && terms.get(0).equals(node)) {
            // Most tests are of bare terms, which need no evaluator in every replicate.
            return values.applyAsDouble(node.text);
        }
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
