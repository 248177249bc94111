package dev.flypaper.engine.backend;

import dev.flypaper.spark.JavaSerialized;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;

/**
 * A {@code treeAggregate} whose sums do not depend on which task ends first, so that retries and resumed runs give the
 * same bits. Partitions fall into the groups that Spark's own tree forms; a group is folded, in order, once it is whole.
 */
final class OrderedAggregate<S> implements Serializable {
    private final List<AggregationBarrier.Request<S, ?>> requests;
    private final int partitions;
    private final int groups;

    /** The answers of some partitions, or none where they held no rows. */
    private record Answers(int partitions, List<Object> answers) implements Serializable {}

    /** By group, the pieces not yet folded, by partition. */
    private record Unfolded(TreeMap<Integer, TreeMap<Integer, Answers>> groups) implements Serializable {}

    private OrderedAggregate(List<AggregationBarrier.Request<S, ?>> requests, int partitions) {
        this.requests = requests;
        this.partitions = partitions;
        groups = Math.max(1, partitions / Math.max(2, (int) Math.ceil(Math.sqrt(partitions))));
    }

    /** One answer for each request. */
    static <S> List<Object> of(JavaRDD<JavaSerialized<S>> rows, List<AggregationBarrier.Request<S, ?>> requests) {
        OrderedAggregate<S> aggregate = new OrderedAggregate<>(requests, rows.getNumPartitions());
        Unfolded all = rows.mapPartitionsWithIndex(
                        (index, blocks) ->
                                List.of(aggregate.over(index, blocks)).iterator(),
                        false)
                .treeAggregate(new JavaSerialized<>(new Unfolded(new TreeMap<>())), aggregate::merge, aggregate::merge)
                .open();
        return aggregate
                .fold(all.groups().values().stream().flatMap(group -> group.values().stream()))
                .answers();
    }

    private JavaSerialized<Unfolded> over(int partition, Iterator<JavaSerialized<S>> blocks) {
        List<Object> answers = List.of();
        while (blocks.hasNext()) {
            S block = blocks.next().open();
            answers = join(
                    answers,
                    requests.stream().map(request -> request.over(block)).toList());
        }
        return new JavaSerialized<>(new Unfolded(new TreeMap<>(
                Map.of(partition % groups, new TreeMap<>(Map.of(partition, new Answers(1, answers)))))));
    }

    private JavaSerialized<Unfolded> merge(JavaSerialized<Unfolded> first, JavaSerialized<Unfolded> second) {
        second.open().groups().forEach((group, pieces) -> {
            TreeMap<Integer, Answers> known = first.open().groups().computeIfAbsent(group, absent -> new TreeMap<>());
            known.putAll(pieces);
            if (known.values().stream().mapToInt(Answers::partitions).sum()
                    == (partitions - group + groups - 1) / groups) {
                Answers whole = fold(known.values().stream());
                known.clear();
                known.put(group, whole);
            }
        });
        return first;
    }

    private Answers fold(Stream<Answers> pieces) {
        return pieces.reduce((a, b) -> new Answers(a.partitions() + b.partitions(), join(a.answers(), b.answers())))
                .orElseThrow();
    }

    private List<Object> join(List<Object> first, List<Object> second) {
        if (first.isEmpty() || second.isEmpty()) {
            return first.isEmpty() ? second : first;
        }
        return IntStream.range(0, first.size())
                .mapToObj(k -> requests.get(k).join(first.get(k), second.get(k)))
                .toList();
    }
}
