package dev.flypaper.job;

import dev.flypaper.api.InputException;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.ModelSpec;
import dev.flypaper.model.Settings;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Crosses a job's axes into its specifications. */
final class SpecificationGrid {
    private final List<Axis> axes;
    private final Settings base;

    SpecificationGrid(Settings job) {
        axes = Axis.readAll(job.block("grid"));
        base = job.without("grid", "engine", "output");
        double count = axes.stream().mapToDouble(Axis::size).reduce(1, (a, b) -> a * b);
        JobLimits.require(count, JobLimits.SPECIFICATIONS, "The grid has", "specifications");
    }

    /** Every specification, with the axis written last changing fastest. */
    List<Specification> expand(String folder, Function<Settings, ModelSpec> models) {
        int count = axes.stream().mapToInt(Axis::size).reduce(1, (a, b) -> a * b);
        List<Specification> specifications = new ArrayList<>();
        Set<String> ids = new HashSet<>();
        for (int index = 0; index < count; index++) {
            Map<String, String> choices =
                    new TreeMap<>(String.CASE_INSENSITIVE_ORDER.thenComparing(Comparator.naturalOrder()));
            Settings settings = base;
            int stride = count;
            for (Axis axis : axes) {
                stride /= axis.size();
                Axis.Choice choice = axis.choices().apply(index / stride % axis.size());
                choices.put(axis.name(), choice.label());
                settings = settings.overriddenBy(choice.fragment());
            }
            String id = Specification.id(choices);
            if (!ids.add(id)) {
                throw new InputException("The grid has the specification '" + id + "' twice. List each choice once.");
            }
            try {
                specifications.add(Specification.read(choices, settings, folder, models));
            } catch (InputException fault) {
                throw axes.isEmpty() ? fault : new InputException("In '" + id + "': " + fault.getMessage(), fault);
            }
        }
        return specifications;
    }

    /** Names each key that two axes set, since one of them then has no effect on it. */
    List<Notice> overlaps() {
        Map<String, String> setters = new HashMap<>();
        List<Notice> warnings = new ArrayList<>();
        for (Axis axis : axes) {
            Set<String> keys = new TreeSet<>();
            IntStream.range(0, axis.size())
                    .forEach(index -> addLeaves(axis.choices().apply(index).fragment(), "", keys));
            for (String key : keys) {
                String earlier = setters.put(key, axis.name());
                if (earlier != null) {
                    warnings.add(NoticeCode.OVERLAPPING_AXES.of(
                            "The axes '" + earlier + "' and '" + axis.name() + "' both set " + key
                                    + ". Where they meet, '" + axis.name() + "' replaces it; lists are not joined."));
                }
            }
        }
        return warnings;
    }

    private static void addLeaves(Settings block, String prefix, Set<String> keys) {
        for (String key : block.keys()) {
            if (block.isBlock(key)) {
                addLeaves(block.block(key), prefix + key + ".", keys);
            } else {
                keys.add(prefix + key);
            }
        }
    }
}
