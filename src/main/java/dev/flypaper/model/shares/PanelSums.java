package dev.flypaper.model.shares;

import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.Arrays;

/**
 * What the first pass gathers.
 *
 * @param squares Σ w·x² of each column
 * @param cells none unless categories have effects
 */
record PanelSums(GroupSums byCategory, GroupSums byPeriod, double[] squares, PanelIncidence cells)
        implements Serializable {
    static PanelSums of(WeightedSample<Panel> rows, int categories, int periods, boolean withCells) {
        return rows.reduce(
                (panel, weights) -> new PanelSums(
                        GroupSums.of(
                                panel.categories(), categories, withCells ? panel.columns() : new double[0][], weights),
                        GroupSums.of(panel.periods(), periods, panel.columns(), weights),
                        Arrays.stream(panel.columns())
                                .mapToDouble(column -> squares(column, weights.values()))
                                .toArray(),
                        withCells ? PanelIncidence.of(panel, weights.values()) : PanelIncidence.NONE),
                PanelSums::merge);
    }

    double observations() {
        return Matrices.sum(byPeriod.weights());
    }

    int categories() {
        return byCategory.weights().length;
    }

    int periods() {
        return byPeriod.weights().length;
    }

    /** Whether what is left of a column, once effects and other columns are taken out, is only rounding. */
    boolean vanishes(int column, double length) {
        return !(length > QrFactor.DEPENDENT * Math.sqrt(squares[column]));
    }

    private PanelSums merge(PanelSums other) {
        return new PanelSums(
                byCategory.merge(other.byCategory),
                byPeriod.merge(other.byPeriod),
                Matrices.plus(squares, 1, other.squares),
                cells.merge(other.cells));
    }

    private static double squares(double[] column, double[] weights) {
        double sum = 0;
        for (int i = 0; i < column.length; i++) {
            sum += weights[i] * column[i] * column[i];
        }
        return sum;
    }
}
