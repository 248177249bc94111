package dev.flypaper.render.html;

import dev.flypaper.render.RunOverview;
import dev.flypaper.render.SpecificationTables;
import dev.flypaper.results.ResultTable;
import dev.flypaper.results.TableRow;
import dev.flypaper.results.Tables;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** One specification's rows of the tables that only charts use: curves, starts, optima and surfaces. */
final class ChartData {
    private static final int MOST_CURVES = 500;
    private static final int MOST_POINTS = 1000;
    private static final int MOST_SURFACES = 12;

    final SpecificationTables spec;
    final OptimaSection optima = new OptimaSection();
    private final Map<List<String>, List<double[]>> curves = new HashMap<>();
    private final Map<String, ThinnedSurface> surfaces = new LinkedHashMap<>();

    private ChartData(SpecificationTables spec) {
        this.spec = spec;
    }

    /** Of each specification that is shown. The first scan of the surfaces finds their shapes, and the second thins them. */
    static Collection<ChartData> read(RunOverview run) {
        Map<String, ChartData> all = new LinkedHashMap<>();
        run.shown().forEach((id, spec) -> all.put(id, new ChartData(spec)));
        Tables tables = run.tables();
        tables.read(ResultTable.CURVES, all, ChartData::addPoint);
        tables.read(ResultTable.OPTIMA, all, (each, row) -> each.optima.addPeak(row));
        tables.read(ResultTable.STARTS, all, (each, row) -> each.optima.addStart(row));
        tables.read(ResultTable.SURFACES, all, (each, row) -> each.surface(row).measure(row));
        tables.read(ResultTable.SURFACES, all, (each, row) -> each.surface(row).add(row));
        return all.values();
    }

    /** The points, each x and y. A curve of the whole fit has an empty term. */
    List<double[]> curve(String name, String term) {
        return curves.getOrDefault(List.of(name, term), List.of());
    }

    void addSurfaces(Page page, String heading) {
        for (String name : surfaces.keySet().stream().limit(MOST_SURFACES).toList()) {
            Html figure = Objects.requireNonNull(surfaces.get(name)).figure(spec);
            page.add(new Html().element(heading, "Profile likelihood: " + name).add(figure));
        }
        page.add(new Html().leftOut(surfaces.size() - MOST_SURFACES, "surface", "surfaces"));
    }

    private ThinnedSurface surface(TableRow row) {
        return surfaces.computeIfAbsent(row.text("surface"), absent -> new ThinnedSurface(row));
    }

    private void addPoint(TableRow row) {
        List<double[]> points = curves.computeIfAbsent(
                List.of(row.text("curve"), row.text("term")),
                absent -> curves.size() < MOST_CURVES ? new ArrayList<>() : null);
        double[] point = {row.number("x"), row.number("y")};
        if (points != null && points.size() < MOST_POINTS && Double.isFinite(point[0]) && Double.isFinite(point[1])) {
            points.add(point);
        }
    }
}
