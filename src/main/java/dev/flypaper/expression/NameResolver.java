package dev.flypaper.expression;

import dev.flypaper.api.InputException;
import dev.flypaper.column.ColumnResolver;
import dev.flypaper.column.Field;
import dev.flypaper.column.Labels;
import dev.flypaper.message.MessageText;
import dev.flypaper.message.Notice;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Resolves a job's expressions against the data's columns and the job's own. A name is matched loosely only where it
 * could mean nothing else: neither another column, nor an expression, nor something in another language.
 */
public final class NameResolver {
    /**
     * A resolved expression.
     *
     * @param columns the columns that it names directly, as it spells them
     * @param checks its own, and those of the job's columns that it uses
     */
    public record Resolved(Expression node, Map<String, Expression> columns, Set<RowCheck> checks) {}

    /** Abandons a definition that uses one not yet resolved, so that a long chain of them needs no deep stack. */
    private static final class PendingDefinition extends RuntimeException {}

    private static final Pattern WORDS = Pattern.compile("\\p{L}[\\p{L}\\p{M}\\p{N}_. ]*");

    private final List<Field> fields;
    private final ColumnResolver fieldNames;
    private final Map<String, String> definitions;
    private final List<String> all = new ArrayList<>();
    private final ColumnResolver names;
    private final SqlFunctions sql;
    private final String hint;
    private final Map<String, Resolved> resolved = new HashMap<>();
    private final Map<String, Resolved> defined = new HashMap<>();
    private final Set<Notice> looseMatches = new LinkedHashSet<>();

    /** The definitions being resolved, each used by the one before. */
    private final List<String> defining = new ArrayList<>();

    /**
     * Refuses a faulty definition even when nothing uses it. A definition replaces the data's column of the same name,
     * but may itself refer to that column.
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
        return resolved.computeIfAbsent(
                expression, unused -> Parser.located(key, expression, () -> parse(expression, key)));
    }

    /** As {@link #resolve}, refusing anything but a number or a condition. */
    public Resolved number(String expression, String key) {
        Resolved result = resolve(expression, key);
        Parser.located(key, expression, () -> Operators.requireNumber(result.node));
        return result;
    }

    /** One for each name so far that is not spelled as its column is. */
    public synchronized List<Notice> looseMatches() {
        return List.copyOf(looseMatches);
    }

    private void define(String first) {
        defining.add(first);
        while (!defining.isEmpty()) {
            String name = defining.get(defining.size() - 1);
            String key = "data.columns." + name;
            String text = Objects.requireNonNull(definitions.get(name));
            try {
                defined.computeIfAbsent(
                        name,
                        unused -> Parser.located(key, text, () -> {
                            Resolved body = parse(text, key);
                            Expression node =
                                    new Expression(Expression.Kind.DEFINED, body.node.type(), name, List.of(body.node));
                            return new Resolved(node, body.columns, body.checks);
                        }));
                defining.remove(name);
            } catch (PendingDefinition e) {
                // It is now the last of those being defined.
            }
        }
    }

    /** A whole entry may be a column's name without backticks. */
    private Resolved parse(String expression, String key) {
        boolean words = WORDS.matcher(expression).matches();
        if (isExact(expression)
                || (words && Token.split(expression, false).stream().noneMatch(Token::isKeyword))) {
            return read(expression, key, true);
        }
        boolean alike = all.stream().anyMatch(expression::equalsIgnoreCase);
        try {
            return read(expression, key, false);
        } catch (InputException e) {
            if (alike || (words && names.find(expression) >= 0)) {
                return read(expression, key, true);
            }
            throw e;
        }
    }

    private Resolved read(String expression, String key, boolean whole) {
        Map<String, Expression> columns = new LinkedHashMap<>();
        Set<RowCheck> checks = new LinkedHashSet<>();
        String place = "In " + key + ", " + Labels.quoted(expression) + ": ";
        Scope scope = new Scope(
                Scope.Subject.ROWS,
                name -> columns.computeIfAbsent(name, unused -> column(name, whole)),
                name -> !expression.equals("+" + name) && all.stream().anyMatch(name::equalsIgnoreCase),
                sql,
                check -> checks.add(new RowCheck(check.condition(), check.fatal(), place + check.message())));
        Expression node = whole ? scope.columns().apply(expression) : Parser.parse(expression, scope);
        columns.forEach((name, column) -> {
            if (!name.equals(column.text)) {
                looseMatches.add(ColumnResolver.looseMatch(key, name, column.text));
            }
            if (!column.isInput()) {
                checks.addAll(Objects.requireNonNull(defined.get(column.text)).checks);
            } else if (!all.contains(column.text) && defining.stream().noneMatch(column.text::equalsIgnoreCase)) {
                scope.warn("'" + name + "' is the data's column, although data.columns defines one whose name differs"
                        + " only in case. To replace a column, spell its name exactly.");
            }
        });
        return new Resolved(node, columns, checks);
    }

    private boolean isExact(String name) {
        return definitions.containsKey(name)
                || fields.stream().anyMatch(field -> field.name().equals(name));
    }

    private Expression column(String name, boolean whole) {
        if (isExact(name) && !definitions.containsKey(name)) {
            return input(fieldNames.exact(name));
        }
        // Inside an expression, T is R's true and not the column t. L.x is a lag, unless a column is called l.x.
        boolean plain =
                isExact(name) || ((whole || name.contains(".")) && all.stream().anyMatch(name::equalsIgnoreCase));
        Optional<String> advice = plain ? Optional.empty() : ForeignSpellings.ofName(name);
        if (advice.isPresent()) {
            throw new InputException("Unknown column '" + name + "'. " + advice.get() + " The columns are: "
                    + MessageText.list(all) + ".");
        }
        int index = names.find(name);
        if (index < 0) {
            throw new InputException("Unknown column '" + name + "'." + names.choices(name)
                    + (MessageText.suggestion(name, all).isEmpty()
                            ? hint + (whole ? "" : " Text goes in quotes.")
                            : ""));
        }
        String found = all.get(index);
        if (!definitions.containsKey(found)) {
            return input(fieldNames.exact(found));
        }
        boolean itself =
                !defining.isEmpty() && defining.get(defining.size() - 1).equals(found);
        int replaced = itself ? fieldNames.find(name) : -1;
        return replaced >= 0 ? input(replaced) : definition(found);
    }

    private Expression input(int index) {
        Field field = fields.get(index);
        if (field.fault() != null) {
            throw new InputException(field.fault());
        }
        return Expression.input(field.name(), field.type());
    }

    private Expression definition(String name) {
        Resolved known = defined.get(name);
        if (known != null) {
            return known.node;
        }
        if (defining.contains(name)) {
            throw new InputException("These columns are defined in a circle: "
                    + String.join(", ", defining.subList(defining.indexOf(name), defining.size())) + ", " + name + ".");
        }
        defining.add(name);
        throw new PendingDefinition();
    }
}
