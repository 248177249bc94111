package dev.flypaper.optimize;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Of many conditions, the one with the least slack at a point, or the next least, and so on. A few of these stand for all of
 * the conditions, since no more can bind at once than there are dimensions in which they differ.
 *
 * @param rank from 0
 */
public record RankedConstraint(String description, Conditions conditions, int rank) implements Constraint {
    /** More conditions than this cannot travel with every task. */
    public static final int MOST = 200_000;

    private static final int FEW = 100;

    private record Single(String description, Conditions conditions, int index) implements Constraint {
        @Override
        public double slack(double[] point, double[] gradient) {
            conditions.gradient(index, point, gradient);
            return conditions.slack(index, point);
        }
    }

    /** The conditions, each that a slack is not negative. */
    public interface Conditions extends Serializable {
        double[] slacks(double[] point);

        double slack(int index, double[] point);

        /** Overwrites the gradient of one slack. */
        void gradient(int index, double[] point, double[] gradient);
    }

    /** Where many conditions meet in one point, as at the tip of a cone, a search needs them all. So few are each a constraint. */
    public static List<Constraint> of(String description, Conditions conditions, int count, int dimensions) {
        if (count <= FEW) {
            return IntStream.range(0, count)
                    .<Constraint>mapToObj(index -> new Single(description, conditions, index))
                    .toList();
        }
        return IntStream.range(0, dimensions + 1)
                .<Constraint>mapToObj(rank -> new RankedConstraint(description, conditions, rank))
                .toList();
    }

    @Override
    public double slack(double[] point, double[] gradient) {
        double[] slacks = conditions.slacks(point);
        int least = 0;
        double slack = Double.NaN;
        for (int place = 0; place <= rank; place++) {
            for (int i = 0; i < slacks.length; i++) {
                least = slacks[i] < slacks[least] ? i : least;
            }
            slack = slacks[least];
            slacks[least] = Double.POSITIVE_INFINITY;
        }
        conditions.gradient(least, point, gradient);
        return slack;
    }
}
