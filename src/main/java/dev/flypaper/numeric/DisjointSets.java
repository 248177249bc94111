package dev.flypaper.numeric;

import java.util.stream.IntStream;

/** Sets of nodes that can be merged. Each node holds its parent, and a set's root holds itself. */
public final class DisjointSets {
    private DisjointSets() {}

    /** Each node in a set of its own. */
    public static int[] separate(int nodes) {
        return IntStream.range(0, nodes).toArray();
    }

    /** Puts the first node's set under the root of the second's. */
    public static void merge(int[] parents, int first, int second) {
        parents[root(parents, first)] = root(parents, second);
    }

    /** It halves the path on the way, so that later searches are short. */
    private static int root(int[] parents, int start) {
        int node = start;
        while (parents[node] != node) {
            parents[node] = parents[parents[node]];
            node = parents[node];
        }
        return node;
    }
}
