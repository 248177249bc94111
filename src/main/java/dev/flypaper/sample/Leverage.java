package dev.flypaper.sample;

import dev.flypaper.numeric.Matrices;
import java.io.Serializable;
import java.util.Arrays;

/** Each row's partial leverage on some terms: a'·I·a, for its information I and a term's row a of influence. */
@FunctionalInterface
public interface Leverage<B> extends Serializable {
    /** Gives a value for each term. A row may be visited several times in a row, and its values then add up. */
    Scores<B> on(double[][] influence);

    /** From vectors whose outer products add up to each row's information. In a regression that is the row's regressors. */
    static <B> Leverage<B> ofRoots(Scores<B> roots) {
        return influence -> {
            double[][] byCoordinate = Matrices.transpose(influence);
            return (block, sink) -> roots.visit(block, (row, root) -> {
                double[] loadings = Matrices.times(root, byCoordinate);
                sink.accept(row, Matrices.product(loadings, loadings));
            });
        };
    }

    /** This one on the first coordinates. Those that follow, such as variances, are ones of which every row has this information. */
    default Leverage<B> thenEven(int first, double[] information) {
        return influence -> {
            Scores<B> leading = on(Arrays.stream(influence)
                    .map(row -> Arrays.copyOf(row, first))
                    .toArray(double[][]::new));
            double[] even = Arrays.stream(influence)
                    .map(row -> Arrays.copyOfRange(row, first, row.length))
                    .mapToDouble(rest -> Matrices.dot(information, Matrices.product(rest, rest)))
                    .toArray();
            return (block, sink) -> {
                int[] last = {-1};
                leading.visit(block, (row, values) -> {
                    sink.accept(row, row == last[0] ? values : Matrices.plus(values, 1, even));
                    last[0] = row;
                });
            };
        };
    }
}
