package dev.flypaper.data;

import dev.flypaper.column.Batch;
import dev.flypaper.column.Column;
import dev.flypaper.expression.Differentiator;
import dev.flypaper.expression.Evaluator;
import dev.flypaper.expression.Expression;
import dev.flypaper.expression.NameResolver;
import dev.flypaper.expression.SqlStagePlanner;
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
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Everything that some requests need computed, with each distinct expression once. */
final class ProjectionPlan {
    private static final long MOST_WORKING_VALUES = 4 << 20;
    private static final Pattern FACTOR = Pattern.compile("(?is)\\s*factor\\s*\\(\\s*(?:`([^`]*)`|(.*?))\\s*\\)\\s*");

    /** A chunk's column: a node's values, or the causes of its nulls. */
    private record Slot(Expression node, boolean causes) implements Serializable {}

    private final NameResolver scope;
    private final Map<Slot, Integer> slots = new LinkedHashMap<>();
    private final Map<String, SlotIndex.Entry> entries = new HashMap<>();
    private final Map<SlotIndex.Slope, Integer> slopes = new HashMap<>();
    private final Map<Expression, Differentiator> byColumn = new HashMap<>();
    private final List<Notice> warnings = new ArrayList<>();

    ProjectionPlan(NameResolver scope, List<ColumnRequest> requests) {
        this.scope = scope;
        scope.checkDefinitions();
        for (ColumnRequest request : new LinkedHashSet<>(requests)) {
            if (request.where() != null) {
                add(request.where(), scope.number(request.where(), "data.where"));
            }
            request.needs().variables().forEach(this::add);
            differentiate(request.needs().differentiated());
        }
    }

    SlotIndex catalog() {
        return new SlotIndex(entries, slopes);
    }

    List<Expression> nodes() {
        return slots.keySet().stream().map(Slot::node).distinct().toList();
    }

    List<Notice> warnings() {
        return warnings;
    }

    /** Turns batches of the known nodes into batches of the slots. */
    Batches evaluate(SqlStagePlanner staged) {
        List<Slot> wanted = List.copyOf(slots.keySet());
        List<Expression> known = staged.known();
        // An evaluator keeps every step's values, so a plan of many steps takes fewer rows at a time.
        long steps = nodes().stream()
                .flatMap(node -> node.parts().stream())
                .distinct()
                .count();
        int rows = (int) Math.max(64, MOST_WORKING_VALUES / Math.max(1, steps));
        return staged.batches()
                .map(batch -> Batch.join(batch.slices(rows).stream()
                        .map(slice -> evaluate(slice, known, wanted))
                        .toList()));
    }

    private static Batch evaluate(Batch batch, List<Expression> known, List<Slot> wanted) {
        Evaluator evaluator = new Evaluator(known, batch);
        return batch.with(wanted.stream()
                .map(slot -> slot.causes ? causes(evaluator, slot.node, batch.size()) : evaluator.value(slot.node))
                .toList());
    }

    private void add(Variable variable) {
        String expression = variable.expression();
        NameResolver.Resolved resolved = switch (variable.kind()) {
            case NUMBER, WEIGHT, COUNT -> scope.number(expression, variable.key());
            case REGRESSOR, LABEL, KEY -> scope.resolve(expression, variable.key());
        };
        if (variable.kind() == Variable.Kind.NUMBER && resolved.node().isInput() && expression.matches("[\\d.]+")) {
            warnings.add(NoticeCode.AMBIGUOUS_EXPRESSION.of(variable.key() + " = " + expression
                    + " is read as the column of that name. For the number, write \"+" + expression + "\"."));
        }
        add(expression, resolved);
        if (variable.when() != null) {
            add(variable.when(), scope.number(variable.when(), variable.key()));
        }
    }

    private void add(String expression, NameResolver.Resolved resolved) {
        if (entries.containsKey(expression)) {
            return;
        }
        Expression node = resolved.node();
        String stem = node.isFactor() ? expression : null;
        Matcher factor = FACTOR.matcher(expression);
        if (node.isFactor() && !resolved.columns().containsKey(expression) && factor.matches()) {
            stem = factor.group(1) != null ? factor.group(1) : factor.group(2);
        }
        String cause = node.isInput() ? cause(node) : expression + " is null";
        entries.put(
                expression,
                new SlotIndex.Entry(slot(node, false), slot(node, true), cause, node.type(), stem, Map.of()));
    }

    private void differentiate(List<String> regressors) {
        Set<Expression> columns = new LinkedHashSet<>();
        List<Expression> numeric = new ArrayList<>();
        for (String regressor : regressors) {
            NameResolver.Resolved resolved = scope.resolve(regressor, "model");
            add(regressor, resolved);
            if (resolved.node().isFactor()) {
                continue;
            }
            numeric.add(resolved.node());
            Map<String, Integer> named = new LinkedHashMap<>();
            resolved.columns().forEach((name, column) -> {
                if (!column.isFactor()) {
                    columns.add(column);
                    named.put(name, slot(column, false));
                }
            });
            entries.computeIfPresent(
                    regressor,
                    (unused, old) ->
                            new SlotIndex.Entry(old.slot(), old.causes(), old.cause(), old.type(), null, named));
        }
        for (Expression regressor : numeric) {
            for (Expression part : regressor.parts()) {
                if (columns.contains(part)) {
                    Expression slope =
                            byColumn.computeIfAbsent(part, Differentiator::new).of(regressor);
                    slopes.put(new SlotIndex.Slope(slot(regressor, false), slot(part, false)), slot(slope, false));
                }
            }
        }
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
        return column.name() + (column.isInput() ? " is missing" : " is null");
    }
}
