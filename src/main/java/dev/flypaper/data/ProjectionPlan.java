package dev.flypaper.data;

import dev.flypaper.column.Batch;
import dev.flypaper.column.Column;
import dev.flypaper.data.sql.SqlEvaluator;
import dev.flypaper.expression.Differentiator;
import dev.flypaper.expression.Evaluator;
import dev.flypaper.expression.Expression;
import dev.flypaper.expression.NameResolver;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.Variable;
import dev.flypaper.spark.Batches;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Everything that some requests need computed, with each distinct expression once. */
final class ProjectionPlan {
    private static final long MOST_WORKING_VALUES = 4 << 20;
    private static final Pattern FACTOR = Pattern.compile("(?is)^\\s*factor\\s*\\(\\s*(?:`([^`]*)`|(.*?))\\s*\\)\\s*$");

    /** A batch's column: a node's values, or the causes of its nulls. */
    private record Slot(Expression node, boolean causes) implements Serializable {}

    private final NameResolver resolver;
    private final Map<Slot, Integer> slots = new LinkedHashMap<>();
    private final Map<String, SlotIndex.Entry> entries = new HashMap<>();
    private final List<Notice> warnings = new ArrayList<>();

    ProjectionPlan(NameResolver resolver, List<ColumnRequest> requests) {
        this.resolver = resolver;
        for (ColumnRequest request : new LinkedHashSet<>(requests)) {
            if (request.where() != null) {
                add(request.where(), resolver.number(request.where(), "data.where"));
            }
            request.needs().variables().forEach(this::add);
            differentiate(request.needs().differentiated());
        }
    }

    SlotIndex index() {
        return new SlotIndex(entries);
    }

    List<Expression> nodes() {
        return slots.keySet().stream().map(Slot::node).distinct().toList();
    }

    List<Notice> warnings() {
        return warnings;
    }

    /** Turns batches of the known nodes into batches of the slots. */
    Batches evaluate(SqlEvaluator.Stage stage) {
        List<Expression> known = stage.known();
        List<Slot> wanted = List.copyOf(slots.keySet());
        // An evaluator keeps every step's values, so a plan of many steps takes fewer rows at a time.
        int steps = Expression.parts(nodes(), Set.of()).size();
        int rows = (int) Math.max(64, MOST_WORKING_VALUES / Math.max(1, steps));
        return stage.batches().map(batch -> {
            List<Batch> parts = new ArrayList<>();
            for (Batch slice : batch.slices(rows)) {
                Evaluator evaluator = new Evaluator(known, slice);
                parts.add(slice.with(wanted.stream()
                        .map(slot ->
                                slot.causes ? causes(evaluator, slot.node, slice.size()) : evaluator.value(slot.node))
                        .toList()));
            }
            return Batch.join(parts);
        });
    }

    private void add(Variable variable) {
        String expression = variable.expression();
        NameResolver.Resolved resolved = switch (variable.kind()) {
            case NUMBER, WEIGHT, COUNT -> resolver.number(expression, variable.key());
            case REGRESSOR, LABEL, KEY -> resolver.resolve(expression, variable.key());
        };
        if (variable.kind() == Variable.Kind.NUMBER && resolved.node().isInput() && expression.matches("[\\d.]+")) {
            warnings.add(NoticeCode.AMBIGUOUS_EXPRESSION.of(variable.key() + " = " + expression
                    + " is read as the column of that name. For the number, write \"+" + expression + "\"."));
        }
        add(expression, resolved);
        if (variable.when() != null) {
            add(variable.when(), resolver.number(variable.when(), variable.key()));
        }
    }

    private SlotIndex.Entry add(String expression, NameResolver.Resolved resolved) {
        Expression node = resolved.node();
        String stem = node.isFactor() ? stem(expression, resolved) : null;
        String cause = node.isInput() ? cause(node) : expression + " is null";
        SlotIndex.Entry entry = new SlotIndex.Entry(
                slot(node, false), slot(node, true), cause, node.type(), stem, new LinkedHashMap<>(), new HashMap<>());
        return entries.computeIfAbsent(expression, unused -> entry);
    }

    /** The dummies of {@code factor(year)} are named after {@code year}. */
    private static String stem(String expression, NameResolver.Resolved resolved) {
        boolean column = resolved.columns().containsKey(expression);
        return column ? expression : FACTOR.matcher(expression).replaceFirst("$1$2");
    }

    private void differentiate(List<String> regressors) {
        Set<Expression> columns = new LinkedHashSet<>();
        Map<String, Expression> numeric = new LinkedHashMap<>();
        for (String regressor : regressors) {
            NameResolver.Resolved resolved = resolver.resolve(regressor, "model");
            Map<String, Integer> named = add(regressor, resolved).columns();
            if (!resolved.node().isFactor()) {
                numeric.put(regressor, resolved.node());
                resolved.columns().forEach((name, column) -> {
                    if (!column.isFactor()) {
                        columns.add(column);
                        named.put(name, slot(column, false));
                    }
                });
            }
        }
        numeric.forEach((regressor, node) -> {
            Map<Integer, Integer> slopes = index().entry(regressor).slopes();
            for (Expression part : node.parts()) {
                if (columns.contains(part)) {
                    slopes.put(slot(part, false), slot(new Differentiator(part).of(node), false));
                }
            }
        });
    }

    private int slot(Expression node, boolean causes) {
        return slots.computeIfAbsent(new Slot(node, causes), unused -> slots.size());
    }

    private static Column causes(Evaluator evaluator, Expression node, int size) {
        if (node.isInput()) {
            return Column.EMPTY;
        }
        Column values = evaluator.value(node);
        Map<Expression, String> words = new HashMap<>();
        String[] causes = null;
        for (int i = 0; i < size; i++) {
            Expression origin = values.isMissing(i) ? evaluator.origin(node, i) : null;
            if (origin != null) {
                causes = causes == null ? new String[size] : causes;
                causes[i] = words.computeIfAbsent(origin, ProjectionPlan::cause);
            }
        }
        return new Column(null, causes);
    }

    private static String cause(Expression column) {
        return column.text + (column.isInput() ? " is missing" : " is null");
    }
}
