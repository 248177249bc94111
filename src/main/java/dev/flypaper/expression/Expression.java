package dev.flypaper.expression;

import dev.flypaper.api.InputException;
import dev.flypaper.column.ColumnType;
import dev.flypaper.column.Labels;
import java.io.Serializable;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A typed expression whose names are resolved, as a tree. Equal nodes are evaluated once. */
public final class Expression implements Serializable {
    /** What a node does, and what its text means. */
    public enum Kind {
        /** The data's column of this name. */
        INPUT,
        /** The job's column of this name, which its one argument defines. */
        DEFINED,
        /** Its argument, marked to become dummies. */
        FACTOR,
        /** A number as Spark would read it, or {@code NULL}, {@code TRUE} or {@code FALSE}. */
        NUMBER,
        /** Text in quotes, which may have been typed as a date. */
        TEXT,
        /** The {@link Arithmetic} of this name. */
        ARITHMETIC,
        /** Its argument as text. */
        LABEL,
        /** −1, 0 or 1, as the first text sorts before, with or after the second. */
        ORDER,
        /** The days from 1970 to its argument, a date. */
        DAYS,
        /** Whether a value differs from a text only in case, or has it as the code behind its label. */
        ALIKE,
        IS_NULL,
        IF,
        /** Spark SQL, in which each {@link SqlFunctions#HOLE} stands for the next argument. */
        SQL
    }

    /** Nodes are evaluated and serialized recursively. */
    private static final int DEEPEST = 120;

    static final Expression NULL = number("NULL");
    static final Expression ZERO = number("0");
    static final Expression ONE = number("1");
    static final Expression TRUE = number("TRUE");
    static final Expression EMPTY_TEXT = text("");

    public final Kind kind;
    public final String text;
    public final List<Expression> arguments;
    private final ColumnType type;
    private final int hash;
    private final int depth;
    private final boolean constant;

    public Expression(Kind kind, ColumnType type, String text, List<Expression> arguments) {
        this.kind = kind;
        this.type = type;
        this.text = text;
        this.arguments = List.copyOf(arguments);
        hash = Objects.hash(kind.name(), text, arguments);
        depth = 1
                + arguments.stream().mapToInt(argument -> argument.depth).max().orElse(0);
        constant = !isColumn() && kind != Kind.SQL && arguments.stream().allMatch(Expression::isConstant);
        checkDepth(depth);
    }

    /** Refuses a tree that is too deep. */
    public static void checkDepth(int depth) {
        if (depth > DEEPEST) {
            throw new InputException("An expression has more than " + DEEPEST
                    + " steps in a row, which is the limit. Group its terms in brackets.");
        }
    }

    static Expression number(String sql) {
        boolean truth = sql.equals("TRUE") || sql.equals("FALSE");
        return new Expression(Kind.NUMBER, truth ? ColumnType.TRUTH : ColumnType.NUMBER, sql, List.of());
    }

    /** A value that the {@link Evaluator} is given: a column of the data, or a term. */
    public static Expression input(String name, ColumnType type) {
        return new Expression(Kind.INPUT, type, name, List.of());
    }

    static Expression text(String text) {
        return new Expression(Kind.TEXT, ColumnType.TEXT, Labels.composed(text), List.of());
    }

    public ColumnType type() {
        return type;
    }

    /** Whether it is a column, the data's or the job's, so that its text is its name. */
    public boolean isColumn() {
        return isInput() || kind == Kind.DEFINED;
    }

    /** Whether it needs neither a column nor Spark SQL. */
    public boolean isConstant() {
        return constant;
    }

    /** The SQL that spells it, if it is a literal. */
    public @Nullable String literal() {
        return switch (kind) {
            case NUMBER -> text;
            case TEXT -> (type.isDate() ? type.word() : "") + new Token(Token.Kind.STRING, text, 0).sql();
            default -> null;
        };
    }

    /** Whether it is a column of the data. */
    public boolean isInput() {
        return kind == Kind.INPUT;
    }

    /** Whether it becomes dummies as a regressor. */
    public boolean isFactor() {
        return !type.isNumeric()
                || kind == Kind.FACTOR
                || (kind == Kind.DEFINED && argument(0).isFactor());
    }

    /** This node and all beneath it, each once, arguments first. */
    public Set<Expression> parts() {
        return parts(List.of(this), Set.of());
    }

    /** What must be computed to get the wanted nodes from the known ones, arguments first. */
    public static Set<Expression> parts(Collection<Expression> wanted, Set<Expression> known) {
        Set<Expression> parts = new LinkedHashSet<>();
        wanted.forEach(node -> node.addParts(parts, known));
        return parts;
    }

    /** The inputs that the wanted nodes need, beyond the known ones. */
    public static List<Expression> inputs(Collection<Expression> wanted, Set<Expression> known) {
        return parts(wanted, known).stream().filter(Expression::isInput).toList();
    }

    private void addParts(Set<Expression> parts, Set<Expression> known) {
        if (!parts.contains(this) && !known.contains(this)) {
            arguments.forEach(argument -> argument.addParts(parts, known));
            parts.add(this);
        }
    }

    Expression argument(int index) {
        return arguments.get(index);
    }

    /** The value of a {@link Kind#NUMBER}. */
    double value() {
        return switch (text) {
            case "NULL" -> Double.NaN;
            case "TRUE" -> 1;
            case "FALSE" -> 0;
            default -> Double.parseDouble(text);
        };
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return this == other
                || (other instanceof Expression node
                        && hash == node.hash
                        && kind == node.kind
                        && type == node.type
                        && text.equals(node.text)
                        && arguments.equals(node.arguments));
    }

    @Override
    public int hashCode() {
        return hash;
    }
}
