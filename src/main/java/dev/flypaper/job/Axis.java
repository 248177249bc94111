package dev.flypaper.job;

import dev.flypaper.message.MessageText;
import dev.flypaper.model.Settings;
import dev.flypaper.numeric.Concat;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;

/**
 * One dimension of a grid. Choices are made on demand, so that a huge range is refused before it is built.
 *
 * @param key the dotted job key, or the name of a set of fragments
 */
record Axis(String key, String name, int size, IntFunction<Choice> choices) {
    /** A label, and the part of a job that it stands for. */
    record Choice(String label, Settings fragment) {}

    /** The axes of a {@code grid} block, as written. */
    static List<Axis> readAll(Settings grid) {
        List<Axis> axes = new ArrayList<>();
        grid.keys().forEach(key -> read(grid, key, Hocon.splitPath(key), axes));
        // Two keys that end alike need their whole names.
        List<String> names = axes.stream().map(Axis::name).toList();
        axes.replaceAll(axis -> Collections.frequency(names, axis.name) > 1
                ? new Axis(axis.key, axis.key, axis.size, axis.choices)
                : axis);
        return axes;
    }

    private static void read(Settings parent, String key, List<String> path, List<Axis> axes) {
        boolean jobKey = Specification.BLOCKS.contains(path.get(0));
        if (!parent.isBlock(key)) {
            List<?> values = parent.items(key);
            axes.add(overKey(parent, key, path, values.size(), values::get));
            return;
        }
        Settings block = parent.block(key);
        if (block.keys().stream().anyMatch(name -> Range.KEYS.contains(name) && !block.isBlock(name))) {
            Range range = Range.read(block);
            axes.add(overKey(parent, key, path, range.steps(), range::value));
        } else if (jobKey && !holdsFragments(block)) {
            // An unquoted dotted key, which HOCON has turned into nested blocks.
            block.keys().forEach(name -> read(block, name, Concat.join(path, List.of(name)), axes));
        } else {
            axes.add(overFragments(parent, key, path));
        }
    }

    private static boolean holdsFragments(Settings block) {
        return block.keys().stream()
                .allMatch(name -> block.isBlock(name)
                        && Specification.BLOCKS.containsAll(block.block(name).keys()));
    }

    private static Axis overFragments(Settings parent, String key, List<String> path) {
        Settings block = parent.block(key);
        List<Choice> choices = block.keys().stream()
                .map(name -> new Choice(name, block.block(name).allow(Specification.BLOCKS.toArray(String[]::new))))
                .toList();
        requireChoices(parent, key, choices.size());
        return new Axis(String.join(".", path), path.get(path.size() - 1), choices.size(), choices::get);
    }

    private static Axis overKey(
            Settings parent, String key, List<String> written, int size, IntFunction<Object> values) {
        if (!Specification.BLOCKS.contains(written.get(0)) || written.size() < 2) {
            throw parent.fault(
                    key,
                    "must be a block of named fragments, or a job key such as \"model.form\" that begins with"
                            + " one of these." + MessageText.choices(written.get(0), Specification.BLOCKS));
        }
        requireChoices(parent, key, size);
        // What follows model.fixed is a term's name, dots and all.
        List<String> path = written.size() > 3 && written.subList(0, 2).equals(List.of("model", "fixed"))
                ? List.of("model", "fixed", String.join(".", written.subList(2, written.size())))
                : written;
        return new Axis(String.join(".", path), path.get(path.size() - 1), size, index -> {
            Object nested = values.apply(index);
            for (int depth = path.size() - 1; depth > 0; depth--) {
                nested = Map.of(path.get(depth), nested);
            }
            return new Choice(label(values.apply(index), index), new Settings("", Map.of(path.get(0), nested)));
        });
    }

    private static void requireChoices(Settings parent, String key, int size) {
        if (size == 0) {
            throw parent.fault(key, "is empty. An axis needs at least one choice.");
        }
    }

    /** A value as written, a list joined by plus signs, and anything with blocks in it by its position. */
    private static String label(Object value, int index) {
        if (value instanceof List<?> list && list.stream().noneMatch(Map.class::isInstance)) {
            return list.isEmpty()
                    ? "none"
                    : list.stream().map(item -> label(item, index)).collect(Collectors.joining("+"));
        }
        if (value instanceof Map || value instanceof List) {
            return String.valueOf(index + 1);
        }
        return value == Settings.Unset.NULL
                ? "none"
                : value instanceof Double number ? MessageText.label(number) : value.toString();
    }
}
