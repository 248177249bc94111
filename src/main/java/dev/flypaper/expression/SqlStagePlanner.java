package dev.flypaper.expression;

import dev.flypaper.spark.Batches;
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
public record SqlStagePlanner(Batches batches, List<Expression> known) {
    /** Has Spark SQL add what the wanted nodes need of it, in as many rounds as such nodes are nested. */
    public SqlStagePlanner prepare(Collection<Expression> wanted, SparkSql sql) {
        Set<Expression> present = new HashSet<>(known);
        Set<Expression> parts = new LinkedHashSet<>();
        wanted.forEach(node -> node.addParts(parts, present::contains));
        Set<Expression> waiting = new HashSet<>();
        List<Expression> ready = new ArrayList<>();
        for (Expression part : parts) {
            if (present.contains(part)) {
                continue;
            }
            if (part.arguments.stream().anyMatch(waiting::contains)) {
                waiting.add(part);
            } else if (part.kind == Expression.Kind.SQL) {
                waiting.add(part);
                ready.add(part);
            }
        }
        if (ready.isEmpty()) {
            return this;
        }
        List<Expression> more = Stream.concat(known.stream(), ready.stream()).toList();
        return new SqlStagePlanner(sql.append(batches, known, ready), more).prepare(wanted, sql);
    }

    /** The data's columns that the nodes need, beyond those given. */
    public static List<Expression> inputs(Collection<Expression> wanted, Set<Expression> given) {
        Set<Expression> parts = new LinkedHashSet<>();
        wanted.forEach(node -> node.addParts(parts, given::contains));
        return parts.stream()
                .filter(part -> part.isInput() && !given.contains(part))
                .toList();
    }
}
