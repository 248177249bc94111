package dev.flypaper.model;

import dev.flypaper.api.InputException;
import dev.flypaper.message.MessageText;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * One block of a job, as plain values, whose getters refuse what is absent or of the wrong type.
 *
 * @param path the block's key, such as {@code model.budget}, or empty at the top
 * @param values strings, numbers, booleans, lists and maps, in the order written
 */
public record Settings(String path, Map<String, Object> values) implements Serializable {
    /** In a fragment, the value that removes a key. */
    public enum Unset {
        NULL
    }

    /** Refuses any other key. */
    public Settings allow(String... keys) {
        List<String> allowed = List.of(keys);
        for (String key : values.keySet()) {
            if (!allowed.contains(key)) {
                throw new InputException("Unknown key '" + pathOf(key) + "'." + MessageText.suggestion(key, allowed)
                        + " Allowed: " + String.join(", ", allowed) + ".");
            }
        }
        return this;
    }

    public boolean has(String key) {
        return values.containsKey(key);
    }

    public List<String> keys() {
        return List.copyOf(values.keySet());
    }

    public String pathOf(String key) {
        return path.isEmpty() ? key : path + "." + key;
    }

    /** An exception whose message is the key's path followed by the problem. */
    public InputException fault(String key, String problem) {
        return new InputException(pathOf(key) + " " + problem);
    }

    /** A word, a number or an expression, as text. */
    public String text(String key) {
        return scalar(key, required(key));
    }

    public Optional<String> optionalText(String key) {
        return has(key) ? Optional.of(text(key)) : Optional.empty();
    }

    /** One of the allowed words, the first of which is the default. */
    public String choice(String key, List<String> allowed) {
        String word = optionalText(key).orElse(allowed.get(0));
        if (!allowed.contains(word)) {
            throw fault(key, "cannot be '" + word + "'." + MessageText.choices(word, allowed));
        }
        return word;
    }

    /** One of an enum's constants, written in lower case with hyphens. The first is the default. */
    public <E extends Enum<E>> E choice(String key, Class<E> type) {
        List<String> words = Arrays.stream(type.getEnumConstants())
                .map(constant -> constant.name().toLowerCase(Locale.ROOT).replace('_', '-'))
                .toList();
        return Enum.valueOf(type, choice(key, words).toUpperCase(Locale.ROOT).replace('-', '_'));
    }

    /** Empty when absent. A lone value is a list of one. */
    public List<String> texts(String key) {
        return items(key).stream().map(item -> scalar(key, item)).toList();
    }

    /** As {@link #texts}, refusing an entry that appears twice. */
    public List<String> distinctTexts(String key) {
        Set<String> seen = new LinkedHashSet<>();
        for (String text : texts(key)) {
            if (!seen.add(text)) {
                throw fault(key, "lists '" + text + "' twice. List each entry once.");
            }
        }
        return List.copyOf(seen);
    }

    public double number(String key) {
        return parse(key, text(key)).doubleValue();
    }

    public double number(String key, double fallback) {
        return has(key) ? number(key) : fallback;
    }

    public double[] numbers(String key) {
        return texts(key).stream()
                .mapToDouble(text -> parse(key, text).doubleValue())
                .toArray();
    }

    public long whole(String key, long fallback, long least, long most) {
        if (!has(key)) {
            return fallback;
        }
        BigDecimal value = parse(key, text(key));
        if (value.stripTrailingZeros().scale() > 0
                || value.compareTo(BigDecimal.valueOf(least)) < 0
                || value.compareTo(BigDecimal.valueOf(most)) > 0) {
            throw fault(key, "is " + text(key) + ", but must be a whole number from " + least + " to " + most + ".");
        }
        return value.longValue();
    }

    /** False when absent. */
    public boolean flag(String key) {
        return switch (optionalText(key).orElse("false")) {
            case "true", "yes", "on" -> true;
            case "false", "no", "off" -> false;
            default -> throw fault(key, "is '" + text(key) + "', but must be true or false.");
        };
    }

    public boolean isBlock(String key) {
        return values.get(key) instanceof Map;
    }

    /** Empty when absent. */
    public Settings block(String key) {
        return nested(key, values.getOrDefault(key, Map.of()));
    }

    /** A list of blocks, numbered from 1 in messages. Empty when absent. */
    public List<Settings> blocks(String key) {
        List<?> items = items(key);
        return IntStream.range(0, items.size())
                .mapToObj(i -> nested(key + "[" + (i + 1) + "]", items.get(i)))
                .toList();
    }

    /** The values of a list, whatever their type. Empty when absent. */
    public List<?> items(String key) {
        Object value = values.getOrDefault(key, List.of());
        return value instanceof List<?> list ? list : List.of(value);
    }

    /** This block under a fragment: blocks merge key by key, and anything else is replaced or removed. */
    public Settings overriddenBy(Settings fragment) {
        Map<String, Object> merged = new LinkedHashMap<>(values);
        fragment.values.forEach((key, value) -> {
            Settings under = isBlock(key) ? block(key) : new Settings(pathOf(key), Map.of());
            merged.put(key, fragment.isBlock(key) ? under.overriddenBy(fragment.block(key)).values : value);
            merged.remove(key, Unset.NULL);
        });
        return new Settings(path, merged);
    }

    public Settings with(String key, Object value) {
        Map<String, Object> changed = new LinkedHashMap<>(values);
        changed.put(key, value);
        return new Settings(path, changed);
    }

    public Settings without(String... keys) {
        Map<String, Object> kept = new LinkedHashMap<>(values);
        kept.keySet().removeAll(List.of(keys));
        return new Settings(path, kept);
    }

    private Object required(String key) {
        Object value = values.get(key);
        if (value == null) {
            throw fault(key, "is required.");
        }
        return value;
    }

    private Settings nested(String key, Object value) {
        if (!(value instanceof Map<?, ?> map)) {
            throw fault(key, "is '" + value + "', but must be a block in braces.");
        }
        Map<String, Object> copy = new LinkedHashMap<>();
        map.forEach((name, item) -> copy.put(String.valueOf(name), item));
        return new Settings(pathOf(key), copy);
    }

    private String scalar(String key, Object value) {
        if (value instanceof Map || value instanceof List) {
            throw fault(key, "holds " + value + " where a single word, number or quoted expression belongs.");
        }
        return value instanceof Double number ? MessageText.label(number) : value.toString();
    }

    private BigDecimal parse(String key, String text) {
        try {
            BigDecimal value = new BigDecimal(text);
            if (Double.isFinite(value.doubleValue())) {
                return value;
            }
            throw fault(key, "is " + text + ", which is too large.");
        } catch (NumberFormatException e) {
            throw new InputException(pathOf(key) + " is '" + text + "', but must be a number.", e);
        }
    }
}
