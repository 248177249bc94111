package dev.flypaper.expression;

import dev.flypaper.api.InputException;
import dev.flypaper.column.ColumnResolver;
import dev.flypaper.column.Field;
import dev.flypaper.message.MessageText;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;

/** Resolves a job's expressions against the data's columns and the job's own. */
public final class NameResolver {
    /**
     * A resolved expression.
     *
     * @param columns the columns that it names directly, as it spells them
     */
    public record Resolved(Expression node, Map<String, Expression> columns) {}

    /** Abandons a definition that uses one not yet resolved, so that a long chain of them needs no deep stack. */
    private static final class PendingDefinition extends RuntimeException {}

    private static final Pattern WORDS =
            Pattern.compile("(?i)(?!not |(null|true|false)$)\\p{L}[\\p{L}\\p{M}\\p{N}_. ]*");

    private final List<Field> fields;
    private final ColumnResolver fieldNames;
    private final Map<String, String> definitions;
    private final List<String> all = new ArrayList<>();
    private final ColumnResolver names;
    private final SqlFunctions sql;
    private final String hint;
    private final Map<String, Resolved> resolved = new HashMap<>();
    private final Map<String, Expression> defined = new HashMap<>();

    /** The definitions being resolved, each used by the one before. */
    private final List<String> defining = new ArrayList<>();

    /**
     * Refuses a faulty definition even when nothing uses it. A definition replaces the data's column of the same name
     * in any case, but may itself refer to that column.
     */
    public NameResolver(List<Field> fields, Map<String, String> definitions, SqlFunctions sql, String hint) {
        this.hint = hint;
        this.fields = fields;
        this.definitions = definitions;
        this.sql = sql;
        List<String> own = fields.stream().map(Field::name).toList();
        fieldNames = new ColumnResolver(own);
        all.addAll(own);
        for (String name : definitions.keySet()) {
            List<String> alike = own.stream().filter(name::equalsIgnoreCase).toList();
            all.removeAll(alike.size() == 1 ? alike : List.of(name));
        }
        all.addAll(definitions.keySet());
        names = new ColumnResolver(all);
        definitions.keySet().forEach(this::define);
    }

    /** Refuses an expression that cannot be evaluated, naming the job key that holds it. */
    public synchronized Resolved resolve(String expression, String key) {
        return resolved.computeIfAbsent(expression, unused -> Parser.located(key, expression, () -> parse(expression)));
    }

    /** As {@link #resolve}, refusing anything but a number or a condition. */
    public Resolved number(String expression, String key) {
        Resolved result = resolve(expression, key);
        Parser.located(key, expression, () -> Operators.requireNumber(result.node));
        return result;
    }

    private void define(String first) {
        defining.add(first);
        while (!defining.isEmpty()) {
            String name = defining.get(defining.size() - 1);
            String text = Objects.requireNonNull(definitions.get(name));
            try {
                defined.computeIfAbsent(
                        name,
                        unused -> Parser.located("data.columns." + name, text, () -> {
                            Expression body = parse(text).node;
                            return new Expression(Expression.Kind.DEFINED, body.type(), name, List.of(body));
                        }));
                defining.remove(name);
            } catch (PendingDefinition e) {
                // It is now the last of those being defined.
            }
        }
    }

    private Resolved parse(String expression) {
        Map<String, Expression> columns = new LinkedHashMap<>();
        Scope scope = new Scope(
                Scope.Subject.ROWS,
                name -> columns.computeIfAbsent(name, this::column),
                name -> names.find(name) >= 0,
                sql);
        boolean whole = all.stream().anyMatch(expression::equalsIgnoreCase)
                || (WORDS.matcher(expression).matches()
                        && (names.find(expression) >= 0
                                || Token.split(expression, false).stream().noneMatch(Token::isKeyword)));
        return new Resolved(whole ? scope.columns().apply(expression) : Parser.parse(expression, scope), columns);
    }

    private Expression column(String name) {
        int index = names.find(name);
        if (index < 0) {
            throw new InputException("Unknown column '" + name + "'." + names.choices(name)
                    + (MessageText.suggestion(name, all).isEmpty() ? hint : ""));
        }
        String found = all.get(index);
        if (!definitions.containsKey(found)) {
            return input(fields.get(fieldNames.exact(found)));
        }
        boolean itself =
                !defining.isEmpty() && defining.get(defining.size() - 1).equals(found);
        int replaced = itself ? fieldNames.find(name) : -1;
        return replaced >= 0 ? input(fields.get(replaced)) : definition(found);
    }

    private static Expression input(Field field) {
        if (field.fault() != null) {
            throw new InputException(field.fault());
        }
        return Expression.input(field.name(), field.type());
    }

    private Expression definition(String name) {
        Expression node = defined.get(name);
        if (node != null) {
            return node;
        }
        if (defining.contains(name)) {
            throw new InputException("These columns are defined in a circle: "
                    + String.join(", ", defining.subList(defining.indexOf(name), defining.size())) + ", " + name + ".");
        }
        defining.add(name);
        throw new PendingDefinition();
    }
}
