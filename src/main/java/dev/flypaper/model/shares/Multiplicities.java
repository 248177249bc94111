package dev.flypaper.model.shares;

import dev.flypaper.numeric.Matrices;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * How many categories each category stands for, and how many periods each period: zero where it has no weight. A weight
 * that is the same on all of a category's rows makes copies of the category, each with its own effect, and likewise for
 * a period. Any other count repeats the row within its category and period. Other sampling weights add no observations,
 * so a level then stands for Σw²/Σw of them.
 *
 * @param excess what the periods take from the degrees of freedom beyond their copies
 */
record Multiplicities(double[] categories, double[] periods, double excess) implements Serializable {
    static Multiplicities of(PanelMargin byCategory, PanelMargin byPeriod) {
        Multiplicities copies = new Multiplicities(present(byCategory), present(byPeriod), 0);
        copies.assign(byCategory.draws(), byPeriod.draws());
        if (copies.assign(byCategory.bases(), byPeriod.bases())) {
            return copies;
        }
        Arrays.setAll(copies.categories, i -> copies.categories[i] * byCategory.lost(i));
        double excess = IntStream.range(0, copies.periods.length)
                .mapToDouble(t -> copies.periods[t] * (byPeriod.lost(t) - 1))
                .sum();
        return new Multiplicities(copies.categories, copies.periods, excess);
    }

    /** The observations that are left once each period's mean is taken out. */
    double contrasts(double observations) {
        return observations - Matrices.sum(periods) - excess;
    }

    private static double[] present(PanelMargin margin) {
        return Arrays.stream(margin.weights()).map(Math::signum).toArray();
    }

    /** Returns whether the weights make copies of categories or of periods. */
    private boolean assign(PanelMargin.Extent byCategory, PanelMargin.Extent byPeriod) {
        // Where each category lies in one period, a period's draws are constant within categories too.
        if (byPeriod.constantWithinLevels() && !byPeriod.constant()) {
            multiply(periods, byPeriod);
        } else if (byCategory.constantWithinLevels()) {
            multiply(categories, byCategory);
        } else {
            return false;
        }
        return true;
    }

    private static void multiply(double[] copies, PanelMargin.Extent range) {
        Arrays.setAll(copies, level -> copies[level] > 0 ? copies[level] * range.most()[level] : 0);
    }
}
