package dev.flypaper.model.shares;

import dev.flypaper.design.Columns;
import dev.flypaper.design.DesignMatrix;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.WeightedSample;
import dev.flypaper.sample.Weights;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * The weighted sums by category and by period, from which the within transformation is made.
 *
 * @param squares Σ w·x² of each column
 * @param cells none unless categories have effects
 */
record PanelSums(PanelMargin byCategory, PanelMargin byPeriod, double[] squares, PanelIncidence cells)
        implements Serializable {
    static PanelSums of(WeightedSample<Panel> rows, int categories, int periods, boolean withCells) {
        return rows.reduce((panel, weights) -> of(panel, weights, categories, periods, withCells), PanelSums::merge);
    }

    private static PanelSums of(Panel panel, Weights weights, int categories, int periods, boolean withCells) {
        Columns byCategory = withCells ? panel.columns() : new DesignMatrix(panel.size(), List.of());
        return new PanelSums(
                PanelMargin.of(panel.categories(), categories, byCategory, weights),
                PanelMargin.of(panel.periods(), periods, panel.columns(), weights),
                squares(panel.columns(), weights.values()),
                withCells ? PanelIncidence.of(panel, weights.values()) : PanelIncidence.NONE);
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

    /** Each column's length, before any effect is taken out. */
    double[] lengths() {
        return Arrays.stream(squares).map(Math::sqrt).toArray();
    }

    private PanelSums merge(PanelSums other) {
        return new PanelSums(
                byCategory.merge(other.byCategory),
                byPeriod.merge(other.byPeriod),
                Matrices.plus(squares, 1, other.squares),
                cells.merge(other.cells));
    }

    private static double[] squares(Columns columns, double[] weights) {
        double[] sums = new double[columns.between(0, 0).length];
        columns.forEachRun((run, from) -> {
            for (int j = 0; j < run.length; j++) {
                for (int i = 0; i < run[j].length; i++) {
                    sums[j] += weights[from + i] * run[j][i] * run[j][i];
                }
            }
        });
        return sums;
    }
}
