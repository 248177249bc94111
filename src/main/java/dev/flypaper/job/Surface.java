package dev.flypaper.job;

import dev.flypaper.model.Settings;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/** A profile likelihood over one or two parameters. Points are numbered with the last parameter changing fastest. */
public record Surface(String name, List<String> parameters, List<Range> ranges) implements Serializable {
    private static final int DEFAULT_STEPS = 21;

    static List<Surface> readAll(Settings surfaces) {
        return surfaces.keys().stream().map(name -> read(name, surfaces)).toList();
    }

    private static Surface read(String name, Settings surfaces) {
        Settings block = surfaces.block(name);
        if (block.keys().isEmpty() || block.keys().size() > 2) {
            throw surfaces.fault(name, "names " + block.keys().size() + " parameters, but a surface takes one or two.");
        }
        Stream<Range> ranges = block.keys().stream().map(key -> Range.read(block.block(key), DEFAULT_STEPS));
        return new Surface(name, block.keys(), ranges.toList());
    }

    public long points() {
        return ranges.stream().mapToLong(Range::steps).reduce(1, (a, b) -> a * b);
    }

    /** The parameters' values at a point. */
    public double[] at(int point) {
        Range last = ranges.get(ranges.size() - 1);
        return ranges.size() == 1
                ? new double[] {last.value(point)}
                : new double[] {ranges.get(0).value(point / last.steps()), last.value(point % last.steps())};
    }
}
