package dev.flypaper.render;

import dev.flypaper.results.ResultTable;
import dev.flypaper.results.Tables;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** One specification's rows of the {@code curves} table. */
final class CurveTable {
    private static final int MOST_CURVES = 500;
    private static final int MOST_POINTS = 1000;

    private final Map<List<String>, List<double[]>> curves = new HashMap<>();

    static Map<String, CurveTable> read(Tables tables, Set<String> specifications) {
        Map<String, CurveTable> all = new HashMap<>();
        specifications.forEach(id -> all.put(id, new CurveTable()));
        TableRow.scan(tables, ResultTable.CURVES, all, CurveTable::add);
        return all;
    }

    /** The points, each x and y. A curve of the whole fit has an empty term. */
    List<double[]> of(String curve, String term) {
        return curves.getOrDefault(List.of(curve, term), List.of());
    }

    private void add(TableRow line) {
        List<double[]> points = curves.computeIfAbsent(
                List.of(line.text("curve"), line.text("term")),
                absent -> curves.size() < MOST_CURVES ? new ArrayList<>() : null);
        double[] point = {line.number("x"), line.number("y")};
        if (points != null && points.size() < MOST_POINTS && Double.isFinite(point[0]) && Double.isFinite(point[1])) {
            points.add(point);
        }
    }
}
