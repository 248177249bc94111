package dev.flypaper.expression;

import dev.flypaper.api.InputException;
import dev.flypaper.column.ColumnResolver;
import dev.flypaper.column.Field;
import dev.flypaper.column.Labels;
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

    private static final Pattern WORDS =
            Pattern.compile("(?i)(?!not |(null|true|false)$)\\p{L}[\\p{L}\\p{M}\\p{N}_. ]*");

    private final List<Field> fields;
    private final ColumnResolver fieldNames;
    private final Map<String, String> definitions;
    private final List<String> all = new ArrayList<>();
    private final ColumnResolver names;
    private final SparkSql sql;
    private final String hint;
    private final Map<String, Resolved> resolved = new HashMap<>();
    private final Map<String, Expression> defined = new HashMap<>();
    private final List<String> defining = new ArrayList<>();

    /** A definition replaces the data's column of the same name in any case, but may itself refer to that column. */
    public NameResolver(List<Field> fields, Map<String, String> definitions, SparkSql sql, String hint) {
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
    }

    /** Refuses an expression that cannot be evaluated, naming the job key that holds it. */
    public synchronized Resolved resolve(String expression, String key) {
        Resolved known = resolved.get(expression);
        if (known == null) {
            known = parse(expression, key);
            resolved.put(expression, known);
        }
        return known;
    }

    /** As {@link #resolve}, refusing anything but a number or a condition. */
    public Resolved number(String expression, String key) {
        Resolved result = resolve(expression, key);
        try {
            Operators.requireNumber(result.node);
        } catch (InputException e) {
            throw located(expression, key, e, "");
        }
        return result;
    }

    /** Refuses a faulty definition even when nothing uses it. */
    public synchronized void checkDefinitions() {
        definitions.keySet().forEach(this::definition);
    }

    private Resolved parse(String expression, String key) {
        Map<String, Expression> columns = new LinkedHashMap<>();
        Parser.Context context = new Parser.Context() {
            @Override
            public Expression column(String name) {
                Expression node = NameResolver.this.column(name);
                columns.put(name, node);
                return node;
            }

            @Override
            public boolean has(String name) {
                return names.find(name) >= 0;
            }

            @Override
            public Expression sql(String template, List<Expression> arguments) {
                return sql.node(template, arguments);
            }
        };
        boolean words = WORDS.matcher(expression).matches();
        try {
            boolean whole = all.stream().anyMatch(expression::equalsIgnoreCase) || (words && context.has(expression));
            return new Resolved(whole ? context.column(expression) : Parser.parse(expression, context), columns);
        } catch (InputException e) {
            boolean syntax = String.valueOf(e.getMessage()).startsWith("Spark SQL");
            throw located(expression, key, e, words && syntax ? " Nor is it a column." + choices(expression) : "");
        }
    }

    private static InputException located(String expression, String key, InputException fault, String more) {
        String message = String.valueOf(fault.getMessage());
        return message.startsWith("In data.columns.")
                ? fault
                : new InputException("In " + key + ", " + Labels.quoted(expression) + ": " + message + more, fault);
    }

    private Expression column(String name) {
        int index = names.find(name);
        if (index < 0) {
            throw new InputException("Unknown column '" + name + "'." + choices(name));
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

    private String choices(String name) {
        return names.choices(name) + (MessageText.suggestion(name, all).isEmpty() ? hint : "");
    }

    private static Expression input(Field field) {
        if (field.fault() != null) {
            throw new InputException(field.fault());
        }
        return new Expression(
                Expression.Kind.INPUT,
                field.type().isDate() ? dev.flypaper.column.ColumnType.TEXT : field.type(),
                field.name(),
                List.of());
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
        try {
            Expression body = parse(Objects.requireNonNull(definitions.get(name)), "data.columns." + name).node;
            node = new Expression(Expression.Kind.DEFINED, body.type(), name, List.of(body));
            defined.put(name, node);
            return node;
        } finally {
            defining.remove(name);
        }
    }
}
