package dev.flypaper.render;

import dev.flypaper.results.ResultTable;
import dev.flypaper.results.Tables;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** One specification's profile likelihoods. */
final class Surfaces {
    private static final int MOST_SURFACES = 12;

    private final Map<String, ThinnedSurface> surfaces = new LinkedHashMap<>();
    private boolean more;

    /** The first scan finds each grid's shape, and the second thins it. */
    static Map<String, Surfaces> read(Tables tables, Set<String> specifications) {
        Map<String, Surfaces> all = new HashMap<>();
        specifications.forEach(id -> all.put(id, new Surfaces()));
        TableRow.scan(tables, ResultTable.SURFACES, all, Surfaces::measure);
        if (all.values().stream().anyMatch(each -> !each.surfaces.isEmpty())) {
            TableRow.scan(tables, ResultTable.SURFACES, all, (each, line) -> {
                ThinnedSurface surface = each.surfaces.get(line.text("surface"));
                if (surface != null) {
                    surface.add(line);
                }
            });
        }
        return all;
    }

    List<Html> blocks(SpecificationResult detail, String heading) {
        List<Html> blocks = new ArrayList<>();
        surfaces.forEach((name, surface) -> blocks.add(new Html()
                .element(heading, "Profile likelihood: " + name)
                .add(surface.chart(detail).figure(surface.caption()))));
        blocks.add(new Html()
                .aside(
                        more
                                ? "Only the first " + MOST_SURFACES
                                        + " surfaces are drawn. The surfaces table has them all."
                                : ""));
        return blocks;
    }

    private void measure(TableRow line) {
        ThinnedSurface surface = surfaces.get(line.text("surface"));
        if (surface == null && surfaces.size() < MOST_SURFACES) {
            surface = new ThinnedSurface(line);
            surfaces.put(line.text("surface"), surface);
        }
        if (surface == null) {
            more = true;
        } else {
            surface.measure(line);
        }
    }
}
