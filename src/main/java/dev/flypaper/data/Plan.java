package dev.flypaper.data;

import dev.flypaper.data.column.Batch;
import dev.flypaper.data.column.Batches;
import dev.flypaper.data.column.Column;
import dev.flypaper.data.expression.Evaluator;
import dev.flypaper.data.expression.Node;
import dev.flypaper.data.expression.Scope;
import dev.flypaper.data.expression.Slopes;
import dev.flypaper.data.expression.Staged;
import dev.flypaper.model.Variable;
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
final class Plan {
    private static final long MOST_WORKING_VALUES = 4 << 20;
    private static final Pattern FACTOR = Pattern.compile("(?is)\\s*factor\\s*\\(\\s*(?:`([^`]*)`|(.*?))\\s*\\)\\s*");

    /** A chunk's column: a node's values, or the causes of its nulls. */
    private record Slot(Node node, boolean causes) implements Serializable {}

    private final Scope scope;
    private final Map<Slot, Integer> slots = new LinkedHashMap<>();
    private final Map<String, Catalog.Entry> entries = new HashMap<>();
    private final Map<Catalog.Slope, Integer> slopes = new HashMap<>();
    private final Map<Node, Slopes> byColumn = new HashMap<>();
    private final List<String> warnings = new ArrayList<>();

    Plan(Scope scope, List<Request> requests) {
        this.scope = scope;
        scope.checkDefinitions();
        for (Request request : new LinkedHashSet<>(requests)) {
            if (request.where() != null) {
                add(request.where(), scope.number(request.where(), "data.where"));
            }
            request.needs().variables().forEach(this::add);
            differentiate(request.needs().differentiated());
        }
    }

    Catalog catalog() {
        return new Catalog(entries, slopes);
    }

    List<Node> nodes() {
        return slots.keySet().stream().map(Slot::node).distinct().toList();
    }

    List<String> warnings() {
        return warnings;
    }

    /** Turns batches of the known nodes into batches of the slots. */
    Batches evaluate(Staged staged) {
        List<Slot> wanted = List.copyOf(slots.keySet());
        List<Node> known = staged.known();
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

    private static Batch evaluate(Batch batch, List<Node> known, List<Slot> wanted) {
        Evaluator evaluator = new Evaluator(known, batch);
        return batch.with(wanted.stream()
                .map(slot -> slot.causes ? causes(evaluator, slot.node, batch.size()) : evaluator.value(slot.node))
                .toList());
    }

    private void add(Variable variable) {
        String expression = variable.expression();
        Scope.Resolved resolved = switch (variable.kind()) {
            case NUMBER, WEIGHT, COUNT -> scope.number(expression, variable.key());
            case REGRESSOR, LABEL, KEY -> scope.resolve(expression, variable.key());
        };
        if (variable.kind() == Variable.Kind.NUMBER && resolved.node().isInput() && expression.matches("[\\d.]+")) {
            warnings.add(variable.key() + " = " + expression
                    + " is read as the column of that name. For the number, write \"+" + expression + "\".");
        }
        add(expression, resolved);
        if (variable.when() != null) {
            add(variable.when(), scope.number(variable.when(), variable.key()));
        }
    }

    private void add(String expression, Scope.Resolved resolved) {
        if (entries.containsKey(expression)) {
            return;
        }
        Node node = resolved.node();
        String stem = node.isFactor() ? expression : null;
        Matcher factor = FACTOR.matcher(expression);
        if (node.isFactor() && !resolved.columns().containsKey(expression) && factor.matches()) {
            stem = factor.group(1) != null ? factor.group(1) : factor.group(2);
        }
        String cause = node.isInput() ? cause(node) : expression + " is null";
        entries.put(
                expression, new Catalog.Entry(slot(node, false), slot(node, true), cause, node.type(), stem, Map.of()));
    }

    private void differentiate(List<String> regressors) {
        Set<Node> columns = new LinkedHashSet<>();
        List<Node> numeric = new ArrayList<>();
        for (String regressor : regressors) {
            Scope.Resolved resolved = scope.resolve(regressor, "model");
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
                    (unused, old) -> new Catalog.Entry(old.slot(), old.causes(), old.cause(), old.type(), null, named));
        }
        for (Node regressor : numeric) {
            for (Node part : regressor.parts()) {
                if (columns.contains(part)) {
                    Node slope = byColumn.computeIfAbsent(part, Slopes::new).of(regressor);
                    slopes.put(new Catalog.Slope(slot(regressor, false), slot(part, false)), slot(slope, false));
                }
            }
        }
    }

    private int slot(Node node, boolean causes) {
        return slots.computeIfAbsent(new Slot(node, causes), unused -> slots.size());
    }

    private static Column causes(Evaluator evaluator, Node node, int size) {
        if (node.isInput()) {
            return Column.EMPTY;
        }
        Column values = evaluator.value(node);
        Map<Node, String> words = new HashMap<>();
        String[] causes = null;
        for (int i = 0; i < size; i++) {
            Node origin = values.isMissing(i) ? evaluator.origin(node, i) : null;
            if (origin != null) {
                causes = causes == null ? new String[size] : causes;
                causes[i] = words.computeIfAbsent(origin, Plan::cause);
            }
        }
        return new Column(null, causes);
    }

    private static String cause(Node column) {
        return column.name() + (column.isInput() ? " is missing" : " is null");
    }
}
