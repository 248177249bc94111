package dev.flypaper.data;

import dev.flypaper.column.Batch;
import dev.flypaper.column.Column;
import dev.flypaper.data.sql.SqlEvaluator;
import dev.flypaper.expression.Differentiator;
import dev.flypaper.expression.Evaluator;
import dev.flypaper.expression.Expression;
import dev.flypaper.expression.NameResolver;
import dev.flypaper.expression.RowCheck;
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
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Everything that some requests need computed, with each distinct expression once. */
final class ProjectionPlan {
    private static final long MOST_WORKING_VALUES = 4 << 20;
    private static final Pattern FACTOR = Pattern.compile("(?is)^\\s*factor\\s*\\(\\s*(?:`([^`]*)`|(.*?))\\s*\\)\\s*$");

    /** What a slot holds of its node. The last two take no memory where they have nothing to say. */
    private enum Content {
        VALUES,
        /** Why it is null. */
        CAUSES,
        /** A mark on each row where it is true. */
        MARKS
    }

    /** A batch's column. */
    private record Slot(Expression node, Content content) implements Serializable {
        Column evaluate(Evaluator evaluator, int size) {
            Column values = evaluator.value(node);
            return switch (content) {
                case VALUES -> values;
                case CAUSES -> node.isInput() ? Column.EMPTY : causes(evaluator, node, size);
                case MARKS -> sparse(size, row -> values.holds(row) ? "true" : null);
            };
        }
    }

    private final NameResolver resolver;
    private final Map<Slot, Integer> slots = new LinkedHashMap<>();
    private final Map<String, SlotIndex.Entry> entries = new HashMap<>();
    private final Map<Expression, Integer> parts = new HashMap<>();
    private final List<Notice> warnings = new ArrayList<>();

    ProjectionPlan(NameResolver resolver, List<ColumnRequest> requests) {
        this.resolver = resolver;
        for (ColumnRequest request : new LinkedHashSet<>(requests)) {
            request.conditions().forEach((key, condition) -> add(condition, resolver.number(condition, key)));
            request.needs().variables().forEach(this::add);
            differentiate(request.needs().differentiated());
            request.counterfactuals().stream()
                    .flatMap(each -> each.unchanged().stream())
                    .forEach(part -> parts.put(part, slot(part, Content.VALUES)));
        }
    }

    SlotIndex index() {
        return new SlotIndex(entries, parts);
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
                        .map(slot -> slot.evaluate(evaluator, slice.size()))
                        .toList()));
            }
            return Batch.join(parts);
        });
    }

    private void add(Variable variable) {
        String expression = variable.expression();
        NameResolver.Resolved resolved = switch (variable.kind()) {
            case NUMBER, WEIGHT, COUNT, REPLICATE_WEIGHT -> resolver.number(expression, variable.key());
            case REGRESSOR, LABEL, KEY -> resolver.resolve(expression, variable.key());
        };
        if (variable.kind() == Variable.Kind.NUMBER && resolved.node().isInput() && expression.matches("[\\d.]+")) {
            warnings.add(NoticeCode.AMBIGUOUS_EXPRESSION.of(variable.key() + " = " + expression
                    + " is read as the column of that name. For the number, write \"+" + expression + "\"."));
        }
        add(expression, resolved);
        for (Variable.Condition condition : variable.when()) {
            add(condition.expression(), resolver.number(condition.expression(), variable.key()));
        }
    }

    private SlotIndex.Entry add(String expression, NameResolver.Resolved resolved) {
        Expression node = resolved.node();
        String stem = node.isFactor() ? stem(expression, resolved) : null;
        String cause = node.isInput() ? cause(node) : expression + " is null";
        return entries.computeIfAbsent(
                expression,
                unused -> new SlotIndex.Entry(
                        slot(node, Content.VALUES),
                        slot(node, Content.CAUSES),
                        cause,
                        node.type(),
                        stem,
                        new LinkedHashMap<>(),
                        new HashMap<>(),
                        checks(resolved)));
    }

    /** Warns at once of a doubt that does not depend on the rows. */
    private List<SlotIndex.Check> checks(NameResolver.Resolved resolved) {
        List<SlotIndex.Check> checks = new ArrayList<>();
        for (RowCheck check : resolved.checks()) {
            if (check.condition().isConstant()) {
                warnings.add(NoticeCode.AMBIGUOUS_EXPRESSION.of(check.message()));
            } else {
                checks.add(new SlotIndex.Check(slot(check.condition(), Content.MARKS), check.fatal(), check.message()));
            }
        }
        return checks;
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
                        named.put(name, slot(column, Content.VALUES));
                    }
                });
            }
        }
        numeric.forEach((regressor, node) -> {
            Map<Integer, Integer> slopes = index().entry(regressor).slopes();
            for (Expression part : node.parts()) {
                if (columns.contains(part)) {
                    slopes.put(slot(part, Content.VALUES), slot(new Differentiator(part).of(node), Content.VALUES));
                }
            }
        });
    }

    private int slot(Expression node, Content content) {
        return slots.computeIfAbsent(new Slot(node, content), unused -> slots.size());
    }

    private static Column causes(Evaluator evaluator, Expression node, int size) {
        Column values = evaluator.value(node);
        Map<Expression, String> words = new HashMap<>();
        return sparse(size, row -> {
            Expression origin = values.isMissing(row) ? evaluator.origin(node, row) : null;
            return origin == null ? null : words.computeIfAbsent(origin, ProjectionPlan::cause);
        });
    }

    private static Column sparse(int size, IntFunction<@Nullable String> text) {
        String[] texts = null;
        for (int row = 0; row < size; row++) {
            String value = text.apply(row);
            if (value != null) {
                texts = texts == null ? new String[size] : texts;
                texts[row] = value;
            }
        }
        return new Column(null, texts);
    }

    private static String cause(Expression column) {
        return column.text + (column.isInput() ? " is missing" : " is null");
    }
}
