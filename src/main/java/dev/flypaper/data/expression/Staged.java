package dev.flypaper.data.expression;

import dev.flypaper.data.column.Batches;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Batches from which an {@link Evaluator} can compute some nodes.
 *
 * @param known the nodes that the batches' columns hold
 */
public record Staged(Batches batches, List<Node> known) {
    /** Has Spark SQL add what the wanted nodes need of it, in as many rounds as such nodes are nested. */
    public Staged prepare(Collection<Node> wanted, SparkSql sql) {
        Set<Node> present = new HashSet<>(known);
        Set<Node> parts = new LinkedHashSet<>();
        wanted.forEach(node -> node.addParts(parts, present::contains));
        Set<Node> waiting = new HashSet<>();
        List<Node> ready = new ArrayList<>();
        for (Node part : parts) {
            if (present.contains(part)) {
                continue;
            }
            if (part.arguments.stream().anyMatch(waiting::contains)) {
                waiting.add(part);
            } else if (part.kind == Node.Kind.SQL) {
                waiting.add(part);
                ready.add(part);
            }
        }
        if (ready.isEmpty()) {
            return this;
        }
        List<Node> more = Stream.concat(known.stream(), ready.stream()).toList();
        return new Staged(sql.append(batches, known, ready), more).prepare(wanted, sql);
    }

    /** The data's columns that the nodes need, beyond those given. */
    public static List<Node> inputs(Collection<Node> wanted, Set<Node> given) {
        Set<Node> parts = new LinkedHashSet<>();
        wanted.forEach(node -> node.addParts(parts, given::contains));
        return parts.stream()
                .filter(part -> part.isInput() && !given.contains(part))
                .toList();
    }
}
