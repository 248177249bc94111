package dev.flypaper.model.shares;

import java.io.Serializable;
import java.util.Arrays;

/**
 * How many categories each category stands for, and how many periods each period: zero where it has no weight. A weight
 * that is the same on all of a category's rows makes copies of the category, each with its own effect, and likewise for
 * a period. Any other weight repeats the row within its category and period.
 */
record Multiplicities(double[] categories, double[] periods) implements Serializable {
    static Multiplicities of(PanelMargin byCategory, PanelMargin byPeriod) {
        Multiplicities copies = new Multiplicities(present(byCategory), present(byPeriod));
        copies.assign(byCategory.draws(), byPeriod.draws());
        copies.assign(byCategory.bases(), byPeriod.bases());
        return copies;
    }

    private static double[] present(PanelMargin margin) {
        return Arrays.stream(margin.weights()).map(Math::signum).toArray();
    }

    private void assign(PanelMargin.Extent byCategory, PanelMargin.Extent byPeriod) {
        // Where each category lies in one period, a period's draws are constant within categories too.
        if (byPeriod.constantWithinLevels() && !byPeriod.constant()) {
            multiply(periods, byPeriod);
        } else if (byCategory.constantWithinLevels()) {
            multiply(categories, byCategory);
        }
    }

    private static void multiply(double[] copies, PanelMargin.Extent range) {
        Arrays.setAll(copies, level -> copies[level] > 0 ? copies[level] * range.most()[level] : 0);
    }
}
