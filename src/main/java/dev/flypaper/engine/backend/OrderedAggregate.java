package dev.flypaper.engine.backend;

import dev.flypaper.spark.Shuffles;
import dev.flypaper.spark.SparkTaskRunner;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;

/**
 * A tree aggregation whose sums depend neither on the partitions nor on which task ends first, so that retries, resumed
 * runs and other clusters give the same bits. The blocks are the leaves of one binary tree, by their numbers, and two
 * answers are joined only where they are siblings in it.
 */
final class OrderedAggregate<S> implements Serializable {
    /** The driver takes the results of this many partitions directly. More are first joined in groups, on executors. */
    private static final int MOST_UNGROUPED = 8;

    private final List<AggregationBarrier.Request<S, ?>> requests;

    /** The answers of {@code size} blocks from the first on, or none where they held no rows. The size is a power of 2. */
    private record Subtree(int first, int size, List<Object> answers) implements Serializable {}

    private OrderedAggregate(List<AggregationBarrier.Request<S, ?>> requests) {
        this.requests = requests;
    }

    /** One answer for each request. */
    static <S> List<Object> of(NumberedBlocks<S> rows, List<AggregationBarrier.Request<S, ?>> requests) {
        OrderedAggregate<S> aggregate = new OrderedAggregate<>(requests);
        JavaRDD<Subtree> subtrees =
                rows.rdd().map(each -> aggregate.leaf(each.open())).mapPartitions(aggregate::join);
        int partitions = subtrees.getNumPartitions();
        if (partitions > MOST_UNGROUPED) {
            int groups = (int) Math.sqrt(partitions);
            subtrees = Shuffles.partitionBy(
                            subtrees, groups, each -> (int) ((long) TaskContext.getPartitionId() * groups / partitions))
                    .mapPartitions(aggregate::join);
        }
        Iterator<Subtree> tops =
                aggregate.join(SparkTaskRunner.collect(subtrees, each -> each).iterator());
        List<Object> answers = List.of();
        while (tops.hasNext()) {
            answers = aggregate.join(answers, tops.next().answers());
        }
        return answers;
    }

    private Subtree leaf(NumberedBlocks.Numbered<S> numbered) {
        S block = numbered.block();
        return new Subtree(
                numbered.number(),
                1,
                block == null
                        ? List.of()
                        : requests.stream().map(request -> request.over(block)).toList());
    }

    /** The largest subtrees that these make, in order. */
    private Iterator<Subtree> join(Iterator<Subtree> subtrees) {
        TreeMap<Integer, Subtree> open = new TreeMap<>();
        subtrees.forEachRemaining(subtree -> insert(subtree, open));
        return open.values().iterator();
    }

    private void insert(Subtree subtree, Map<Integer, Subtree> open) {
        Subtree sibling = open.get(subtree.first() ^ subtree.size());
        if (sibling == null || sibling.size() != subtree.size()) {
            open.put(subtree.first(), subtree);
            return;
        }
        open.remove(sibling.first());
        Subtree left = sibling.first() < subtree.first() ? sibling : subtree;
        Subtree right = sibling.first() < subtree.first() ? subtree : sibling;
        insert(new Subtree(left.first(), 2 * left.size(), join(left.answers(), right.answers())), open);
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
