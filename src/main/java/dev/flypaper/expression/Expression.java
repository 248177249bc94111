package dev.flypaper.expression;

import dev.flypaper.api.InputException;
import dev.flypaper.column.ColumnType;
import dev.flypaper.column.Labels;
import java.io.Serializable;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** An expression whose names are resolved. Equal nodes are evaluated once. A condition is a number, 0 or 1. */
public final class Expression implements Serializable {
    private static final long serialVersionUID = 1L;

    /** What a node does, and what its text means. */
    enum Kind {
        /** The data's column of this name. */
        INPUT,
        /** The job's column of this name, which its one argument defines. */
        DEFINED,
        /** Its argument, marked to become dummies. */
        FACTOR,
        /** A number as Spark would read it, or {@code NULL}, {@code TRUE} or {@code FALSE}. */
        NUMBER,
        TEXT,
        /** The {@link Arithmetic} of this name. */
        ARITHMETIC,
        /** Its argument as text. */
        LABEL,
        /** −1, 0 or 1, as the first text sorts before, with or after the second. */
        ORDER,
        IS_NULL,
        IF,
        /** Spark SQL, in which each {@link SparkSql#HOLE} stands for the next argument. */
        SQL
    }

    /** Nodes are evaluated and serialized recursively. */
    private static final int DEEPEST = 120;

    static final Expression NULL = number("NULL");
    static final Expression ZERO = number("0");
    static final Expression ONE = number("1");

    final Kind kind;
    final String text;
    final List<Expression> arguments;
    private final ColumnType type;
    private final int hash;
    private final int depth;

    Expression(Kind kind, ColumnType type, String text, List<Expression> arguments) {
        this.kind = kind;
        this.type = type;
        this.text = text;
        this.arguments = List.copyOf(arguments);
        hash = Objects.hash(kind.name(), text, arguments);
        depth = 1
                + arguments.stream().mapToInt(argument -> argument.depth).max().orElse(0);
        if (depth > DEEPEST) {
            throw new InputException("An expression has more than " + DEEPEST
                    + " steps in a row, which is the limit. Group its terms in brackets.");
        }
    }

    static Expression number(String sql) {
        return new Expression(Kind.NUMBER, ColumnType.NUMBER, sql, List.of());
    }

    static Expression text(String text) {
        return new Expression(Kind.TEXT, ColumnType.TEXT, Labels.composed(text), List.of());
    }

    public ColumnType type() {
        return type;
    }

    /** The name of a column, whether the data's or the job's. */
    public String name() {
        return text;
    }

    /** Whether it is a column of the data. */
    public boolean isInput() {
        return kind == Kind.INPUT;
    }

    /** Whether it becomes dummies as a regressor. */
    public boolean isFactor() {
        return type != ColumnType.NUMBER
                || kind == Kind.FACTOR
                || (kind == Kind.DEFINED && argument(0).isFactor());
    }

    /** This node and all beneath it, each once, arguments first. */
    public Set<Expression> parts() {
        Set<Expression> parts = new LinkedHashSet<>();
        addParts(parts, part -> false);
        return parts;
    }

    /** As {@link #parts}, without looking beneath the leaves. */
    void addParts(Set<Expression> parts, Predicate<Expression> isLeaf) {
        if (!parts.contains(this)) {
            if (!isLeaf.test(this)) {
                arguments.forEach(argument -> argument.addParts(parts, isLeaf));
            }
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
                        && text.equals(node.text)
                        && arguments.equals(node.arguments));
    }

    @Override
    public int hashCode() {
        return hash;
    }
}
