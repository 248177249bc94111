package dev.flypaper.model.shares;

import java.io.Serializable;
import java.util.List;

/**
 * The names of the categories and periods, by their codes.
 *
 * @param periods empty when the job names no period, and all rows are in one
 */
record PanelIndex(List<String> categories, List<String> periods) implements Serializable {
    int periodCount() {
        return Math.max(1, periods.size());
    }

    /** One number for a category in a period. */
    long cell(int category, int period) {
        return (long) period * categories.size() + category;
    }

    String describe(long cell) {
        return "category '" + categories.get((int) (cell % categories.size())) + "'"
                + (periods.isEmpty() ? "" : " in period '" + periods.get((int) (cell / categories.size())) + "'");
    }
}
